#import <Cocoa/Cocoa.h>
#include <string.h>

#include "panel_darwin.h"

// The successor of setAllowedFileTypes needs macOS 11 and another framework.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

// confirmed shows a panel, and returns NO if it was cancelled.
static BOOL confirmed(NSSavePanel *panel, NSDictionary *request) {
	[panel setTitle:[request objectForKey:@"Title"]];
	[panel setMessage:[request objectForKey:@"Title"]]; // an open panel shows no title
	[panel setCanCreateDirectories:YES];
	NSString *folder = [request objectForKey:@"Folder"];
	if ([folder length] > 0) {
		[panel setDirectoryURL:[NSURL fileURLWithPath:folder]];
	}
	NSArray *endings = [request objectForKey:@"Endings"];
	if ([endings count] > 0) {
		[panel setAllowedFileTypes:endings];
	}
	NSWindow *front = [NSApp keyWindow];
	BOOL chosen = [panel runModal] == NSModalResponseOK;
	[front makeKeyAndOrderFront:nil];
	return chosen;
}

static NSArray *chooseToSave(NSDictionary *request) {
	NSSavePanel *panel = [NSSavePanel savePanel];
	[panel setNameFieldStringValue:[request objectForKey:@"Name"]];
	return confirmed(panel, request) ? [NSArray arrayWithObjects:[panel URL], nil] : [NSArray array];
}

static NSArray *chooseToOpen(NSDictionary *request) {
	NSOpenPanel *panel = [NSOpenPanel openPanel];
	BOOL directory = [[request objectForKey:@"Directory"] boolValue];
	[panel setCanChooseDirectories:directory];
	[panel setCanChooseFiles:!directory];
	[panel setAllowsMultipleSelection:[[request objectForKey:@"Several"] boolValue]];
	return confirmed(panel, request) ? [panel URLs] : [NSArray array];
}

char *runPanel(const char *text) {
	NSAutoreleasePool *pool = [NSAutoreleasePool new];
	NSData *data = [NSData dataWithBytes:text length:strlen(text)];
	NSDictionary *request = [NSJSONSerialization JSONObjectWithData:data options:0 error:NULL];
	NSArray *chosen = [[request objectForKey:@"Save"] boolValue] ? chooseToSave(request) : chooseToOpen(request);
	NSMutableArray *paths = [NSMutableArray array];
	for (NSURL *url in chosen) {
		[paths addObject:[url path]];
	}
	NSData *json = [NSJSONSerialization dataWithJSONObject:paths options:0 error:NULL];
	char *answer = strndup([json bytes], [json length]);
	[pool drain];
	return answer;
}
