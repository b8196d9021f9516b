// Go's threads have no autorelease pool, so each function brings its own.

#import <Cocoa/Cocoa.h>
#include <stdlib.h>
#include <string.h>

#include "pasteboard_darwin.h"

int pasteboardWrite(const void *png, size_t pngSize, const void *tiff, size_t tiffSize) {
	NSAutoreleasePool *pool = [NSAutoreleasePool new];
	NSPasteboard *board = [NSPasteboard generalPasteboard];
	[board declareTypes:[NSArray arrayWithObjects:@"public.png", @"public.tiff", nil] owner:nil];
	int taken = [board setData:[NSData dataWithBytes:png length:pngSize] forType:@"public.png"] &&
		[board setData:[NSData dataWithBytes:tiff length:tiffSize] forType:@"public.tiff"];
	[pool drain];
	return taken;
}

void *pasteboardRead(const char *type, size_t *size) {
	NSAutoreleasePool *pool = [NSAutoreleasePool new];
	NSData *data = [[NSPasteboard generalPasteboard] dataForType:[NSString stringWithUTF8String:type]];
	*size = [data length];
	void *bytes = *size > 0 ? malloc(*size) : NULL;
	if (bytes != NULL) {
		[data getBytes:bytes length:*size];
	}
	[pool drain];
	return bytes;
}

char *pasteboardFile(void) {
	NSAutoreleasePool *pool = [NSAutoreleasePool new];
	NSString *address = [[NSPasteboard generalPasteboard] stringForType:@"public.file-url"];
	// Finder names a file by its number, which path resolves.
	NSString *path = address != nil ? [[NSURL URLWithString:address] path] : nil;
	char *copy = [path length] > 0 ? strdup([path fileSystemRepresentation]) : NULL;
	[pool drain];
	return copy;
}

long pasteboardVersion(void) {
	NSAutoreleasePool *pool = [NSAutoreleasePool new];
	long count = [[NSPasteboard generalPasteboard] changeCount];
	[pool drain];
	return count;
}
