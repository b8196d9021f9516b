// Go's runtime takes its random numbers from ProcessPrng, which Wine 8 lacks.

#include <windows.h>

// RtlGenRandom is exported by advapi32.dll under this name.
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
	return SystemFunction036(buffer, (ULONG)length);
}
