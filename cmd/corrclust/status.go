package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

const statusInterval = 200 * time.Millisecond

// status is a line of progress on standard error, if that is a terminal.
type status struct {
	mu     sync.Mutex
	text   func() string
	ending chan struct{}
	drawer sync.WaitGroup
}

func startStatus(text string) *status {
	s := &status{text: func() string { return text }, ending: make(chan struct{})}
	if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		s.drawer.Go(s.draw)
	}
	return s
}

func (s *status) setf(format string, args ...any) {
	s.set(func() string { return fmt.Sprintf(format, args...) })
}

// set leaves the work of wording until the line is drawn, if ever.
func (s *status) set(text func() string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.text = text
}

// stop erases the line.
func (s *status) stop() {
	close(s.ending)
	s.drawer.Wait()
}

// draw overwrites the line with spaces and returns, which every terminal knows.
func (s *status) draw() {
	ticker := time.NewTicker(statusInterval)
	defer ticker.Stop()
	for drawn := 0; ; {
		select {
		case <-s.ending:
			if drawn > 0 {
				fmt.Fprintf(os.Stderr, "\r%*s\r", drawn, "")
			}
			return
		case <-ticker.C:
		}
		s.mu.Lock()
		line := fmt.Sprintf("%.1f s  %s", secondsSoFar(), s.text())
		s.mu.Unlock()
		if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
			line = line[:min(len(line), width-1)] // a wrapped line cannot be overwritten
		}
		fmt.Fprintf(os.Stderr, "\r%-*s", drawn, line)
		drawn = len(line)
	}
}
