package kernel

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// Allocate returns zeroed memory for the kernels to run over. A large array
// starts on a huge page and asks for those: with small ones, page faults and
// address translation take a good part of a kernel's time.
func Allocate[T Cell | Lanes](count int) []T {
	size := int(unsafe.Sizeof(*new(T)))
	if count*size < hugePage {
		return make([]T, count)
	}
	memory := make([]byte, count*size+hugePage)
	skipped := int(-uintptr(unsafe.Pointer(&memory[0])) % hugePage)
	memory = memory[skipped:][:count*size]
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice: small pages work too
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), count)
}
