package main

import (
	"errors"
	"maps"
	"sync"
	"syscall"
	"time"
)

// Outcomes other than a status or an HTTP/2 error code.
const (
	connected    = "connected"
	closed       = "closed"
	closedEarly  = "closed before the request"
	notConnected = "not connected"
	unanswered   = "unanswered"
)

// A tally counts what became of the requests.
type tally struct {
	expected int
	complete chan struct{}

	lock   sync.Mutex // guards the rest
	counts map[string]int
	total  int
	last   time.Time
}

type report struct {
	Outcomes      map[string]int `json:"outcomes"`
	LastOutcomeMs int64          `json:"last_outcome_ms"`
}

func newTally(expected int) *tally {
	return &tally{expected: expected, complete: make(chan struct{}), counts: map[string]int{}}
}

func (t *tally) add(outcome string, requests int) {
	if requests == 0 {
		return
	}
	t.lock.Lock()
	defer t.lock.Unlock()
	t.counts[outcome] += requests
	t.last = time.Now()
	if t.total += requests; t.total == t.expected {
		close(t.complete)
	}
}

func (t *tally) await(patience time.Duration) report {
	select {
	case <-t.complete:
	case <-time.After(patience):
	}
	t.lock.Lock()
	defer t.lock.Unlock()
	counts := maps.Clone(t.counts)
	if t.total < t.expected {
		counts[unanswered] = t.expected - t.total
	}
	return report{counts, t.last.UnixMilli()}
}

func statusOutcome(status, retryAfter string) string {
	if status == "503" && retryAfter == "" {
		return "503 without Retry-After"
	}
	return status
}

func failureToOpen(err error) string {
	if timedOut(err) || errors.Is(err, syscall.ECONNREFUSED) || errors.Is(err, syscall.EMFILE) ||
		errors.Is(err, syscall.EADDRNOTAVAIL) {
		return notConnected
	}
	return closedEarly
}

func failureToRead(err error) string {
	if timedOut(err) {
		return unanswered
	}
	return closed
}
