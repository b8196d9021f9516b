#include <stddef.h>

// pasteboardWrite returns 0 if either picture is refused.
int pasteboardWrite(const void *png, size_t pngSize, const void *tiff, size_t tiffSize);

// These two return NULL if there is nothing of the kind. The caller frees what they return.
void *pasteboardRead(const char *type, size_t *size);
char *pasteboardFile(void);

long pasteboardVersion(void);
