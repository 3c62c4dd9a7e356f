package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
)

type http1Connection struct {
	conn     net.Conn
	head     []byte
	outcomes *tally
}

func http1Head(host string, padding int) []byte {
	head := fmt.Appendf(nil, "%s %s HTTP/1.1\r\nHost: %s\r\n", method(), *path, host)
	for _, header := range paddedHeaders(padding) {
		head = fmt.Appendf(head, "%s: %s\r\n", header[0], header[1])
	}
	if *behaviour == upload {
		head = fmt.Appendf(head, "Content-Length: %d\r\n", uploadBytes)
	}
	if *behaviour == unfinished {
		return head
	}
	return append(head, "\r\n"...)
}

// A failed write is no outcome, since a refusal may be waiting to be read.
func (c *http1Connection) send() {
	if *behaviour != silent {
		c.conn.Write(c.head)
	}
}

func (c *http1Connection) receive() {
	switch *behaviour {
	case silent:
		c.outcomes.add(connected, 1)
		return
	case unfinished:
		<-finish
		io.WriteString(c.conn, "\r\n")
	case upload:
		answered := make(chan struct{})
		defer close(answered)
		go c.sendBody(answered)
	}
	c.outcomes.add(c.readAnswer(), 1)
}

func (c *http1Connection) sendBody(answered <-chan struct{}) {
	for range uploadBytes / len(filler) {
		select {
		case <-answered:
			return
		default:
			if _, err := c.conn.Write(filler); err != nil {
				return
			}
		}
	}
}

func (c *http1Connection) readAnswer() string {
	response, err := http.ReadResponse(bufio.NewReaderSize(c.conn, 512), nil)
	if err == nil && *behaviour != download {
		_, err = io.Copy(io.Discard, response.Body)
	}
	if err != nil {
		return failureToRead(err)
	}
	return statusOutcome(strconv.Itoa(response.StatusCode), response.Header.Get("Retry-After"))
}
