package testpostgres

import (
	"os"
	"syscall"
)

// Postgres and PgBouncer refuse to run as root, so root runs them as nobody.
const nobody = 65534

// serverAttributes also ends a server whose test was killed.
func serverAttributes() *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Pdeathsig: syscall.SIGQUIT}
	if os.Geteuid() == 0 {
		attributes.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	return attributes
}

func handOver(path string) error {
	if os.Geteuid() != 0 {
		return nil
	}
	return os.Chown(path, nobody, nobody)
}
