// Command steady is the client of an app that is not flooded, and the liveness probe. It never
// retries. After each command it reports what has happened so far.
package main

import (
	"bufio"
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"sync"
	"time"

	"golang.org/x/net/http2"

	"rouse.dev/bench/internal/control"
	"rouse.dev/bench/internal/sockets"
)

const patience = 10 * time.Second

var posted = bytes.Repeat([]byte("0123456789abcdef"), 1024)

var (
	lock   sync.Mutex // guards totals
	totals struct {
		Answered     int    `json:"answered"`
		Lost         int    `json:"lost"`
		FirstLoss    string `json:"first_loss"`
		SlowestMs    int64  `json:"slowest_ms"`
		ProbeFailure string `json:"probe_failure"`
		Dials        int    `json:"dials"`
	}
)

// A client sends one request after another.
type client struct {
	name      string
	target    sockets.Target
	keepAlive bool
	http2     bool

	conn    net.Conn
	reader  *bufio.Reader
	streams *http2.ClientConn
}

func main() {
	port := flag.Int("port", 0, "the proxy's plain port")
	tlsPort := flag.Int("tls-port", 0, "its TLS port")
	adminPort := flag.Int("admin-port", 0, "its admin port")
	host := flag.String("host", "", "the app's host")
	flag.Parse()

	plain, secure := sockets.Target{Port: *port}, sockets.Target{Port: *tlsPort, TLS: true}
	// Write-locked for a report, which so includes the requests that were under way.
	var reporting sync.RWMutex
	repeat := func(pause time.Duration, step func()) {
		for {
			reporting.RLock()
			step()
			reporting.RUnlock()
			time.Sleep(pause)
		}
	}
	for _, each := range []*client{
		{name: "kept-alive", target: plain, keepAlive: true},
		{name: "new", target: plain},
		{name: "kept-alive TLS", target: secure, keepAlive: true},
		{name: "new TLS", target: secure},
		{name: "kept-alive HTTP/2", target: plain, keepAlive: true, http2: true},
	} {
		go repeat(40*time.Millisecond, func() {
			each.ask(http.MethodGet, *host, nil, []byte("ok"))
			each.ask(http.MethodPost, *host, posted, posted)
		})
	}
	prober := client{target: sockets.Target{Port: *adminPort}}
	go repeat(250*time.Millisecond, prober.probe)

	for {
		control.Await()
		reporting.Lock()
		control.Report(totals)
		reporting.Unlock()
	}
}

func (c *client) ask(method, host string, body, expected []byte) {
	begun := time.Now()
	answer, err := c.exchange(method, "http://"+host+"/", body)
	if err == nil && !bytes.Equal(answer, expected) {
		err = fmt.Errorf("a wrong body of %d bytes", len(answer))
	}
	lock.Lock()
	defer lock.Unlock()
	totals.SlowestMs = max(totals.SlowestMs, time.Since(begun).Milliseconds())
	if err == nil {
		totals.Answered++
	} else if totals.Lost++; totals.Lost == 1 {
		totals.FirstLoss = fmt.Sprintf("%s on a %s connection: %v", method, c.name, err)
	}
}

func (c *client) probe() {
	_, err := c.exchange(http.MethodGet, "http://localhost/livez", nil)
	lock.Lock()
	defer lock.Unlock()
	if err != nil && totals.ProbeFailure == "" {
		totals.ProbeFailure = err.Error()
	}
}

// exchange returns the body of a 200, and an error for anything else.
func (c *client) exchange(method, url string, body []byte) (answer []byte, err error) {
	deadline := time.Now().Add(patience)
	ctx, cancel := context.WithDeadline(context.Background(), deadline)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, method, url, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	response, err := c.send(request, deadline)
	if err == nil {
		answer, err = io.ReadAll(response.Body)
		response.Body.Close()
	}
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("status %d", response.StatusCode)
	}
	if c.conn != nil && (err != nil || response.Close || !c.keepAlive) {
		c.conn.Close()
		c.conn = nil
	}
	return answer, err
}

func (c *client) send(request *http.Request, deadline time.Time) (*http.Response, error) {
	if c.conn == nil {
		if err := c.connect(deadline); err != nil {
			return nil, err
		}
	}
	if c.http2 {
		return c.streams.RoundTrip(request)
	}
	c.conn.SetDeadline(deadline)
	if err := request.Write(c.conn); err != nil {
		return nil, err
	}
	return http.ReadResponse(c.reader, request)
}

func (c *client) connect(deadline time.Time) (err error) {
	lock.Lock()
	totals.Dials++
	lock.Unlock()
	if c.conn, err = c.target.Dial(deadline); err != nil {
		return err
	}
	if c.http2 {
		c.conn.SetDeadline(time.Time{})
		c.streams, err = (&http2.Transport{AllowHTTP: true}).NewClientConn(c.conn)
	} else {
		c.reader = bufio.NewReader(c.conn)
	}
	return err
}
