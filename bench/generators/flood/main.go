// Command flood opens many connections to a loopback port, and keeps them until it exits.
//
// It reports once everything is sent. After the first command it completes the unfinished heads,
// and reports what became of each request once all have an outcome, or after -patience.
package main

import (
	"errors"
	"flag"
	"log"
	"net"
	"net/http"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"rouse.dev/bench/internal/control"
	"rouse.dev/bench/internal/sockets"
)

// What each client does.
const (
	get        = "get"        // sends a GET, and reads its answer
	idle       = "idle"       // the same, but only a few clients wait for an answer at once
	silent     = "silent"     // only connects
	unfinished = "unfinished" // sends a head without its end
	download   = "download"   // reads the head of the answer, and no more
	upload     = "upload"     // sends as much of a large body as is taken
)

const (
	openingAtOnce = 128
	uploadBytes   = 1 << 30
)

var (
	behaviour = flag.String("behaviour", get, "get, idle, silent, unfinished, download or upload")
	path      = flag.String("path", "/", "the path to ask for")
	// finish is closed by the first command.
	finish = make(chan struct{})
	filler = make([]byte, 16<<10)
)

// A connection carries one or more requests.
type connection interface {
	// send returns once the requests are written, or cannot be.
	send()
	// receive returns once each request has an outcome.
	receive()
}

func main() {
	var target sockets.Target
	flag.IntVar(&target.Port, "port", 0, "the proxy's port")
	flag.BoolVar(&target.TLS, "tls", false, "use TLS")
	streams := flag.Int("streams", 0, "requests on each HTTP/2 connection; 0 is HTTP/1.1")
	count := flag.Int("count", 1, "requests in all")
	hosts := flag.String("hosts", "", "the hosts to ask for in turn, separated by commas")
	padding := flag.Int("padding", 0, "bytes of cookie and token in each head")
	patience := flag.Duration("patience", 30*time.Second, "for sending, and then for the outcomes")
	leave := flag.Bool("leave", false, "wait for no outcome")
	flag.Parse()
	if !slices.Contains([]string{get, idle, silent, unfinished, download, upload}, *behaviour) {
		log.Fatalf("no behaviour is called %q", *behaviour)
	}
	debug.SetGCPercent(400)
	target.Stalls = *behaviour == upload || *behaviour == download && *streams == 0

	var heads [][]byte
	for _, host := range strings.Split(*hosts, ",") {
		if *streams > 0 {
			heads = append(heads, http2Head(host, *padding))
		} else {
			heads = append(heads, http1Head(host, *padding))
		}
	}
	outcomes := newTally(*count)
	opened := openAll(target, heads, *streams, outcomes, time.Now().Add(*patience))
	control.Report("sent")

	control.Await()
	close(finish)
	if *leave {
		*patience = 0
	}
	control.Report(outcomes.await(*patience))
	control.Await()
	// Until here the connections must be reachable, or the collector would close them.
	for _, conn := range opened {
		conn.Close()
	}
}

func openAll(target sockets.Target, heads [][]byte, streams int, outcomes *tally, deadline time.Time) []net.Conn {
	var opened []net.Conn
	var lock sync.Mutex // guards opened
	slots := make(chan struct{}, openingAtOnce)
	perConnection := max(1, streams)
	for first := 0; first < outcomes.expected; first += perConnection {
		requests := min(perConnection, outcomes.expected-first)
		head := heads[first/perConnection%len(heads)]
		slots <- struct{}{}
		go func() {
			freeSlot := sync.OnceFunc(func() { <-slots })
			defer freeSlot()
			conn, err := target.Dial(deadline)
			if err != nil {
				outcomes.add(failureToOpen(err), requests)
				return
			}
			lock.Lock()
			opened = append(opened, conn)
			lock.Unlock()
			var client connection = &http1Connection{conn: conn, head: head, outcomes: outcomes}
			if streams > 0 {
				client = newHttp2Connection(conn, head, requests, outcomes)
			}
			client.send()
			if *behaviour != idle {
				conn.SetDeadline(time.Time{})
				freeSlot()
			}
			client.receive()
		}()
	}
	for range openingAtOnce {
		slots <- struct{}{}
	}
	return opened
}

// paddedHeaders splits the padding between a cookie and a token, in lines of at most 4 KiB.
func paddedHeaders(padding int) (headers [][2]string) {
	for ; padding > 0; padding -= 4096 {
		name, prefix := "cookie", "session="
		if len(headers) == 1 {
			name, prefix = "authorization", "Bearer "
		}
		headers = append(headers, [2]string{name, prefix + strings.Repeat("x", min(padding, 4096))})
	}
	return headers
}

func method() string {
	if *behaviour == upload {
		return http.MethodPost
	}
	return http.MethodGet
}

func timedOut(err error) bool {
	var failure net.Error
	return errors.Is(err, os.ErrDeadlineExceeded) || errors.As(err, &failure) && failure.Timeout()
}
