// Command handshakes sends each request to a loopback port on a new TLS 1.3 connection, with a
// full handshake. It prints the number of answers, their rate and the cipher suite.
package main

import (
	"bufio"
	"crypto/tls"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

const clients = 64

func main() {
	port := flag.Int("port", 0, "the proxy's TLS port")
	host := flag.String("host", "", "the host to ask for")
	length := flag.Duration("for", time.Second, "how long to send")
	flag.Parse()
	debug.SetGCPercent(1000)

	// Without a session cache, no session is ever resumed.
	config := &tls.Config{
		ServerName:         *host,
		InsecureSkipVerify: true, // The certificate is the benchmark's own.
		MinVersion:         tls.VersionTLS13,
		CurvePreferences:   []tls.CurveID{tls.X25519},
	}
	var answers atomic.Int64
	var suite atomic.Uint32
	var running sync.WaitGroup
	begun := time.Now()
	for range clients {
		running.Add(1)
		go func() {
			defer running.Done()
			for time.Since(begun) < *length {
				chosen, err := ask(fmt.Sprintf("127.0.0.1:%d", *port), config)
				if err != nil {
					log.Fatal(err)
				}
				suite.Store(uint32(chosen))
				answers.Add(1)
			}
		}()
	}
	running.Wait()
	rate := float64(answers.Load()) / time.Since(begun).Seconds()
	fmt.Println(answers.Load(), rate, tls.CipherSuiteName(uint16(suite.Load())))
}

func ask(address string, config *tls.Config) (suite uint16, err error) {
	deadline := time.Now().Add(30 * time.Second)
	conn, err := tls.DialWithDialer(&net.Dialer{Deadline: deadline, KeepAlive: -1}, "tcp", address, config)
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	conn.SetDeadline(deadline)
	fmt.Fprintf(conn, "GET / HTTP/1.1\r\nHost: %s\r\nConnection: close\r\n\r\n", config.ServerName)
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		return 0, err
	}
	if response.StatusCode != http.StatusOK {
		return 0, fmt.Errorf("the answer was %s", response.Status)
	}
	_, err = io.Copy(io.Discard, response.Body)
	return conn.ConnectionState().CipherSuite, err
}
