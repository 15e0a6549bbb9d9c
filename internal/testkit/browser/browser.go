// Package browser drives a headless Chromium on local files. It speaks the few
// DevTools commands that it needs over a pipe, which opens no port, and compiles
// far sooner than a full client of that protocol.
package browser

import (
	"bufio"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// patience is generous, since a busy machine starts a browser slowly.
const patience = 2 * time.Minute

// Tab is the one tab of a browser that ends with the test.
type Tab struct {
	t         *testing.T
	commands  *os.File
	replies   *os.File
	reader    *bufio.Reader
	calls     int
	session   string
	downloads string
	events    []message
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

// Start skips the test if no Chromium is on the path.
func Start(t *testing.T) *Tab {
	t.Helper()
	var program string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil && program == "" {
			program = path
		}
	}
	if program == "" || runtime.GOOS == "windows" {
		t.Skip("needs chromium on the PATH, and a system that passes pipes to it")
	}
	tab := &Tab{t: t, downloads: t.TempDir()}
	home := t.TempDir()
	cmd := exec.Command(program, "--headless", "--remote-debugging-pipe", "--user-data-dir="+home, "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // Chromium has no sandbox for root
	}
	theirCommands, commands, err := os.Pipe()
	tab.check(err)
	replies, theirReplies, err := os.Pipe()
	tab.check(err)
	tab.commands, tab.replies, tab.reader = commands, replies, bufio.NewReader(replies)
	// Wait also waits for this output to end, and so for the helpers that write to the profile.
	var output strings.Builder
	cmd.ExtraFiles, cmd.Stderr, cmd.WaitDelay = []*os.File{theirCommands, theirReplies}, &output, patience
	tab.check(cmd.Start())
	_, _ = theirCommands.Close(), theirReplies.Close()
	t.Cleanup(func() {
		_ = commands.Close() // which tells the browser to quit
		defer time.AfterFunc(patience, func() { _ = cmd.Process.Kill() }).Stop()
		_, _ = cmd.Wait(), replies.Close()
		if t.Failed() && tab.session == "" {
			t.Logf("the browser did not start, and wrote:\n%s", output.String())
		}
	})

	type text map[string]string
	var created struct{ TargetID, SessionID string }
	tab.decode(call(tab, "Target.createTarget", text{"url": "about:blank"}), &created)
	tab.decode(call(tab, "Target.attachToTarget", json.RawMessage(`{"flatten":true,"targetId":"`+created.TargetID+`"}`)), &created)
	directory, _ := json.Marshal(tab.downloads) // a string always encodes
	call(tab, "Browser.setDownloadBehavior", json.RawMessage(`{"behavior":"allowAndName","eventsEnabled":true,"downloadPath":`+string(directory)+`}`))
	tab.session = created.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		call(tab, domain+".enable", text{})
	}
	return tab
}

func (tab *Tab) check(err error) {
	tab.t.Helper()
	if err != nil {
		tab.t.Fatal(err)
	}
}

func (tab *Tab) decode(data json.RawMessage, into any) {
	tab.t.Helper()
	tab.check(json.Unmarshal(data, into))
}

// receive fails the test on every sign of a script's error, a breach of the page's
// policy, a dialog, or a request for anything but a local file.
func (tab *Tab) receive() (m message) {
	tab.t.Helper()
	tab.check(tab.replies.SetReadDeadline(time.Now().Add(patience)))
	data, err := tab.reader.ReadBytes(0)
	tab.check(err)
	switch tab.decode(data[:len(data)-1], &m); m.Method {
	case "Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening":
		tab.t.Fatalf("%s: %s", m.Method, m.Params)
	case "Network.requestWillBeSent":
		var sent struct{ Type string }
		if tab.decode(m.Params, &sent); sent.Type != "Document" {
			tab.t.Fatalf("the page loads something: %s", m.Params)
		}
	case "Page.loadEventFired", "Browser.downloadProgress":
		tab.events = append(tab.events, m)
	}
	return m
}

func call[P any](tab *Tab, method string, params P) json.RawMessage {
	tab.t.Helper()
	tab.calls++
	command, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Method  string `json:"method"`
		Params  P      `json:"params"`
		Session string `json:"sessionId,omitempty"`
	}{tab.calls, method, params, tab.session})
	tab.check(err)
	_, err = tab.commands.Write(append(command, 0))
	tab.check(err)
	for {
		if m := tab.receive(); m.Error != nil {
			tab.t.Fatalf("%s: %s", method, m.Error)
		} else if m.ID == tab.calls {
			return m.Result
		}
	}
}

func (tab *Tab) await(event string) json.RawMessage {
	tab.t.Helper()
	for {
		for len(tab.events) == 0 {
			tab.receive()
		}
		m := tab.events[0]
		if tab.events = tab.events[1:]; m.Method == event {
			return m.Params
		}
	}
}

// Open loads a file, and waits until it has loaded.
func (tab *Tab) Open(path string) {
	tab.t.Helper()
	tab.events = nil
	call(tab, "Page.navigate", map[string]string{"url": (&url.URL{Scheme: "file", Path: path}).String()})
	tab.await("Page.loadEventFired")
}

// Eval returns the value of an expression of JavaScript, as text.
func (tab *Tab) Eval(expression string) string {
	tab.t.Helper()
	var reply struct {
		Result           struct{ Value string }
		ExceptionDetails json.RawMessage
	}
	if tab.decode(call(tab, "Runtime.evaluate", map[string]string{"expression": "String(" + expression + ")"}), &reply); reply.ExceptionDetails != nil {
		tab.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

// Click presses the mouse in the middle of the first element that a selector
// matches, so it misses one that is hidden or covered.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	quoted, _ := json.Marshal(selector) // a string always encodes
	at := tab.Eval(`(e => { e.scrollIntoView({block: "center"}); const r = e.getBoundingClientRect();
		return '"x":' + (r.x + r.width / 2) + ',"y":' + (r.y + r.height / 2) })(document.querySelector(` + string(quoted) + `))`)
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		call(tab, "Input.dispatchMouseEvent", json.RawMessage(`{"type":"`+kind+`","button":"left","clickCount":1,`+at+`}`))
	}
}

// Type presses each of some keys.
func (tab *Tab) Type(keys string) {
	tab.t.Helper()
	for _, key := range keys {
		for _, kind := range []string{"keyDown", "keyUp"} {
			call(tab, "Input.dispatchKeyEvent", map[string]string{"type": kind, "key": string(key)})
		}
	}
}

// Download clicks an element, and returns the file that this saves.
func (tab *Tab) Download(selector string) string {
	tab.t.Helper()
	tab.Click(selector)
	var progress struct{ GUID, State string }
	for progress.State != "completed" {
		if tab.decode(tab.await("Browser.downloadProgress"), &progress); progress.State == "canceled" {
			tab.t.Fatal("the download was cancelled")
		}
	}
	data, err := os.ReadFile(filepath.Join(tab.downloads, progress.GUID))
	tab.check(err)
	return string(data)
}
