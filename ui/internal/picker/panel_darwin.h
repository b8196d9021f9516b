// runPanel takes a Request as JSON, whose endings have no dots, and returns the chosen paths as a JSON array.
// Call it on the main thread, and free what it returns.
char *runPanel(const char *request);
