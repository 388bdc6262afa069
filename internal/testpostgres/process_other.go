//go:build !linux

package testpostgres

import "syscall"

func serverAttributes() *syscall.SysProcAttr { return nil }

func handOver(string) error { return nil }
