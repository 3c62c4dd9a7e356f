// Package sockets makes loopback connections that behave like those of a real network.
package sockets

import (
	"crypto/tls"
	"fmt"
	"net"
	"syscall"
	"time"
)

const (
	// With loopback's 64 KiB segments, the kernel would buffer megabytes for a stalled socket.
	segmentBytes = 1400
	smallBuffer  = 16 << 10
	// IP_LOCAL_PORT_RANGE. With any range set, Linux 6.8 finds a free port quickly even when
	// half of them are taken.
	localPortRange = 51
	anyPort        = 0xffff<<16 | 1024
)

// Target is a loopback port.
type Target struct {
	Port int
	TLS  bool
	// Stalls keeps the kernel's buffers small, so that a stall soon reaches the proxy.
	Stalls bool
}

// Dial connects, and completes the TLS handshake if there is one. The deadline stays set.
func (target Target) Dial(deadline time.Time) (net.Conn, error) {
	dialer := net.Dialer{Deadline: deadline, KeepAlive: -1}
	dialer.Control = func(_, _ string, socket syscall.RawConn) error {
		return socket.Control(func(fd uintptr) {
			// Older kernels refuse it, and are only slower.
			_ = syscall.SetsockoptInt(int(fd), syscall.IPPROTO_IP, localPortRange, anyPort)
			if target.Stalls {
				ShrinkBuffers(int(fd))
			}
		})
	}
	conn, err := dialer.Dial("tcp", fmt.Sprintf("127.0.0.1:%d", target.Port))
	if err != nil {
		return nil, err
	}
	conn.SetDeadline(deadline)
	if !target.TLS {
		return conn, nil
	}
	secure := tls.Client(conn, &tls.Config{
		InsecureSkipVerify: true, // The certificate is the benchmark's own.
		CurvePreferences:   []tls.CurveID{tls.X25519},
	})
	if err := secure.Handshake(); err != nil {
		conn.Close()
		return nil, err
	}
	return secure, nil
}

// ShrinkBuffers must be called before the socket connects or listens.
func ShrinkBuffers(fd int) {
	syscall.SetsockoptInt(fd, syscall.IPPROTO_TCP, syscall.TCP_MAXSEG, segmentBytes)
	syscall.SetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_RCVBUF, smallBuffer)
	syscall.SetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_SNDBUF, smallBuffer)
}
