package main

import (
	"bytes"
	"io"
	"net"

	"golang.org/x/net/http2"
	"golang.org/x/net/http2/hpack"
)

const (
	frameBytes    = 16 << 10
	defaultWindow = 65535
)

// An http2Connection works with frames, as a client library would hide refusals by retrying, and
// would not stall. It never widens a stream's window, which is what stalls a download.
type http2Connection struct {
	conn     net.Conn
	framer   *http2.Framer
	head     []byte
	requests int
	outcomes *tally

	// pending has the streams without an outcome.
	pending    map[uint32]*stream
	sendWindow int
	// ifClosed is the outcome of the pending streams if the connection ends.
	ifClosed string
}

type stream struct {
	status     string
	sendWindow int
}

func newHttp2Connection(conn net.Conn, head []byte, requests int, outcomes *tally) *http2Connection {
	framer := http2.NewFramer(conn, conn)
	framer.ReadMetaHeaders = hpack.NewDecoder(4096, nil)
	return &http2Connection{
		conn: conn, framer: framer, head: head, requests: requests, outcomes: outcomes,
		pending: map[uint32]*stream{}, sendWindow: defaultWindow, ifClosed: closed,
	}
}

// http2Head uses no dynamic table, so that one encoding serves every stream.
func http2Head(host string, padding int) []byte {
	var block bytes.Buffer
	encoder := hpack.NewEncoder(&block)
	headers := [][2]string{{":method", method()}, {":scheme", "http"}, {":authority", host}, {":path", *path}}
	for _, header := range append(headers, paddedHeaders(padding)...) {
		encoder.WriteField(hpack.HeaderField{Name: header[0], Value: header[1], Sensitive: true})
	}
	return block.Bytes()
}

func (c *http2Connection) send() {
	streamWindow, err := c.exchangeSettings()
	if err != nil {
		c.outcomes.add(failureToOpen(err), c.requests)
		return
	}
	if *behaviour == silent {
		c.outcomes.add(connected, c.requests)
		return
	}
	for number := range c.requests {
		id := uint32(2*number + 1)
		c.pending[id] = &stream{sendWindow: streamWindow}
		c.writeHead(id)
	}
}

func (c *http2Connection) exchangeSettings() (streamWindow int, err error) {
	io.WriteString(c.conn, http2.ClientPreface)
	c.framer.WriteSettings()
	c.framer.WriteWindowUpdate(0, 1<<30)
	frame, err := c.framer.ReadFrame()
	if err != nil {
		return 0, err
	}
	settings, ok := frame.(*http2.SettingsFrame)
	if !ok {
		return 0, http2.ConnectionError(http2.ErrCodeProtocol)
	}
	c.framer.WriteSettingsAck()
	if window, set := settings.Value(http2.SettingInitialWindowSize); set {
		return int(window), nil
	}
	return defaultWindow, nil
}

// A failed write is no outcome, since a refusal may be waiting to be read.
func (c *http2Connection) writeHead(id uint32) {
	for start := 0; start < len(c.head); start += frameBytes {
		end := min(start+frameBytes, len(c.head))
		last := end == len(c.head) && *behaviour != unfinished
		if start == 0 {
			c.framer.WriteHeaders(http2.HeadersFrameParam{
				StreamID: id, BlockFragment: c.head[:end], EndHeaders: last, EndStream: *behaviour != upload,
			})
		} else {
			c.framer.WriteContinuation(id, last, c.head[start:end])
		}
	}
}

func (c *http2Connection) receive() {
	if *behaviour == unfinished && len(c.pending) > 0 {
		<-finish
		c.framer.WriteContinuation(1, true, nil)
	}
	for len(c.pending) > 0 {
		if *behaviour == upload {
			c.fillWindows()
		}
		frame, err := c.framer.ReadFrame()
		if err != nil {
			if timedOut(err) {
				c.ifClosed = unanswered
			}
			c.outcomes.add(c.ifClosed, len(c.pending))
			return
		}
		c.onFrame(frame)
	}
	if *behaviour == download {
		// The streams stall, and not the connection.
		io.Copy(io.Discard, c.conn)
	}
}

func (c *http2Connection) fillWindows() {
	for id, each := range c.pending {
		for each.status == "" && each.sendWindow > 0 && c.sendWindow > 0 {
			size := min(len(filler), each.sendWindow, c.sendWindow)
			each.sendWindow -= size
			c.sendWindow -= size
			c.framer.WriteData(id, false, filler[:size])
		}
	}
}

func (c *http2Connection) onFrame(frame http2.Frame) {
	id := frame.Header().StreamID
	each := c.pending[id]
	switch frame := frame.(type) {
	case *http2.MetaHeadersFrame:
		if each != nil {
			each.status = statusOutcome(frame.PseudoValue("status"), retryAfter(frame))
			if frame.StreamEnded() || *behaviour == download {
				c.settle(id, each.status)
			}
		}
	case *http2.DataFrame:
		if each != nil && frame.StreamEnded() {
			c.settle(id, each.status)
		}
	case *http2.RSTStreamFrame:
		c.settle(id, frame.ErrCode.String())
	case *http2.WindowUpdateFrame:
		if id == 0 {
			c.sendWindow += int(frame.Increment)
		} else if each != nil {
			each.sendWindow += int(frame.Increment)
		}
	case *http2.GoAwayFrame:
		c.onGoAway(frame)
	case *http2.PingFrame:
		if !frame.IsAck() {
			c.framer.WritePing(true, frame.Data)
		}
	case *http2.SettingsFrame:
		if !frame.IsAck() {
			c.framer.WriteSettingsAck()
		}
	}
}

// A stream above the last one named was never processed, which is the same as a refusal.
func (c *http2Connection) onGoAway(frame *http2.GoAwayFrame) {
	if frame.ErrCode != http2.ErrCodeNo {
		c.ifClosed = frame.ErrCode.String()
	}
	for id := range c.pending {
		if id > frame.LastStreamID {
			c.settle(id, http2.ErrCodeRefusedStream.String())
		}
	}
}

func (c *http2Connection) settle(id uint32, outcome string) {
	if c.pending[id] != nil {
		delete(c.pending, id)
		c.outcomes.add(outcome, 1)
	}
}

func retryAfter(frame *http2.MetaHeadersFrame) string {
	for _, field := range frame.RegularFields() {
		if field.Name == "retry-after" {
			return field.Value
		}
	}
	return ""
}
