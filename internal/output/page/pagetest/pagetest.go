// Package pagetest opens a report in headless Chromium, for tests.
package pagetest

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// Open shows an HTML file at the widths of a desktop and of a phone, and returns
// its visible text. The test fails if the page writes to the console, asks for any
// other resource, or is wider than the screen.
//
// If $GRASP_SCREENSHOTS names a folder, Open saves NAME-desktop.png and
// NAME-phone.png there. Without Chromium it skips the test, or under CI fails it.
func Open(t *testing.T, file, name string) string {
	t.Helper()
	file, err := filepath.Abs(file)
	must(t, err)
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()
	ctx := startBrowser(t)
	must(t, chromedp.Listen(ctx, func(event any) {
		switch event := event.(type) {
		case *network.EventRequestWillBeSent:
			if asked := event.Request.URL; asked != address && !strings.HasPrefix(asked, "data:") {
				t.Errorf("the page asked for %s", asked)
			}
		case *log.EventEntryAdded:
			t.Errorf("the browser logged: %s", event.Entry.Text)
		case *runtime.EventExceptionThrown, *runtime.EventConsoleAPICalled:
			t.Errorf("a script ran: %+v", event)
		}
	}))
	must(t, chromedp.Do(ctx, chromedp.Navigate(address)))
	for screen, width := range map[string]int64{"desktop": 1200, "phone": 375} {
		must(t, chromedp.Do(ctx, chromedp.EmulateViewport(width, 800)))
		used, err := chromedp.Run(ctx, chromedp.Evaluate[int64]("document.documentElement.scrollWidth"))
		must(t, err)
		if used > width {
			t.Errorf("the page is %d pixels wide on a %s of %d", used, screen, width)
		}
		if folder := os.Getenv("GRASP_SCREENSHOTS"); folder != "" {
			png, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
			must(t, err)
			must(t, os.MkdirAll(folder, 0o750))
			must(t, os.WriteFile(filepath.Join(folder, name+"-"+screen+".png"), png, 0o600))
		}
	}
	text, err := chromedp.Run(ctx, chromedp.Evaluate[string]("document.body.innerText"))
	must(t, err)
	return text
}

func startBrowser(t *testing.T) context.Context {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findBrowser(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND")) // It stays offline.
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root without it.
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func findBrowser(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("chromium is not installed")
	}
	t.Skip("chromium is not installed")
	return ""
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
