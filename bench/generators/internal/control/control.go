// Package control is how bench/overload talks to a generator: a command is a line of standard
// input, and a report is a line of JSON on standard output.
package control

import (
	"bufio"
	"encoding/json"
	"log"
	"os"
)

var commands = bufio.NewScanner(os.Stdin)

// Await blocks until the next command. It exits when the input ends, so that no generator
// outlives its run.
func Await() {
	if !commands.Scan() {
		os.Exit(0)
	}
}

// Report writes one report.
func Report(value any) {
	if err := json.NewEncoder(os.Stdout).Encode(value); err != nil {
		log.Fatal(err)
	}
}
