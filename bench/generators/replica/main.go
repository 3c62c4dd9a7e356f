// Command replica is an app on a loopback port.
//
//	/          answers with the request's body, or with "ok"
//	/download  answers with a body that has no end
//	/gate      neither reads the body nor answers, until the first command
//
// It reports when it listens, and after each command, with the connections accepted so far.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"sync/atomic"
	"syscall"
	"time"

	"rouse.dev/bench/internal/control"
	"rouse.dev/bench/internal/sockets"
)

var (
	gate  = make(chan struct{})
	block = make([]byte, 32<<10)
)

func main() {
	port := flag.Int("port", 0, "the port to listen on")
	backlog := flag.Int("backlog", 4096, "the listen backlog")
	stalls := flag.Bool("stalls", false, "keep the kernel's buffers small")
	flag.Parse()

	http.HandleFunc("/", echo)
	http.HandleFunc("/download", download)
	http.HandleFunc("/gate", waitAtGate)
	var accepted, firstAccept atomic.Int64
	server := http.Server{ConnState: func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew && accepted.Add(1) == 1 {
			firstAccept.Store(time.Now().UnixMilli())
		}
	}}
	listener := listen(*port, *backlog, *stalls)
	go func() { log.Fatal(server.Serve(listener)) }()

	for commands := 0; ; commands++ {
		if commands == 1 {
			close(gate)
		}
		control.Report(map[string]int64{"accepted": accepted.Load(), "first_accept_ms": firstAccept.Load()})
		control.Await()
	}
}

func listen(port, backlog int, stalls bool) net.Listener {
	config := net.ListenConfig{KeepAlive: -1}
	config.SetMultipathTCP(false)
	if stalls {
		config.Control = func(_, _ string, socket syscall.RawConn) error {
			return socket.Control(func(fd uintptr) { sockets.ShrinkBuffers(int(fd)) })
		}
	}
	listener, err := config.Listen(context.Background(), "tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		log.Fatal(err)
	}
	// Go has no option for the backlog, but Linux lets a second listen change it.
	socket, err := listener.(*net.TCPListener).SyscallConn()
	if err == nil {
		socket.Control(func(fd uintptr) { err = syscall.Listen(int(fd), backlog) })
	}
	if err != nil {
		log.Fatal(err)
	}
	return listener
}

func echo(response http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	if err != nil {
		panic(http.ErrAbortHandler)
	}
	if len(body) == 0 {
		body = []byte("ok")
	}
	response.Write(body)
}

func download(response http.ResponseWriter, _ *http.Request) {
	for {
		if _, err := response.Write(block); err != nil {
			return
		}
	}
}

func waitAtGate(response http.ResponseWriter, request *http.Request) {
	<-gate
	controller := http.NewResponseController(response)
	controller.EnableFullDuplex()
	response.Header().Set("Content-Length", "0")
	controller.Flush()
	// To close with bytes unread would reset the connection, and could lose the answer.
	io.Copy(io.Discard, request.Body)
}
