//go:build e2e

package e2e

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"zpost/internal/synth"
)

// browser is a headless Chromium that shows one report.
type browser struct {
	t   *testing.T
	ctx context.Context

	mutex sync.Mutex
	// complaints holds what the page wrote to the console, and the requests that it made.
	complaints []string
}

func openReport(t *testing.T, build string) *browser {
	t.Helper()
	page := filepath.Join(t.TempDir(), "report.html")
	zpost(t, "report", build, "--output", page)
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatalf("%v; .ci/run lists the packages that these tests need", err)
	}
	// Each run gets a new profile, and none of Chromium's own network use.
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(chromium), chromedp.Headless, chromedp.DisableGPU, chromedp.NoFirstRun,
		chromedp.WindowSize(1360, 900), chromedp.StartTimeout(commandTimeout), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	}
	for _, flag := range []string{"quic", "background-networking", "component-update", "sync", "dev-shm-usage"} {
		options = append(options, chromedp.Flag("disable-"+flag, true))
	}
	ctx, stopTimer := context.WithTimeout(context.WithoutCancel(t.Context()), commandTimeout)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopTimer()
	})
	b := &browser{t: t, ctx: ctx}
	if err := chromedp.Listen(ctx, b.hear); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(page)}).String()))
	return b
}

func (b *browser) hear(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, e.ExceptionDetails.Text+" "+e.ExceptionDetails.Exception.Description)
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, "console."+string(e.Type))
	case *log.EventEntryAdded:
		b.complaints = append(b.complaints, e.Entry.Text)
	case *network.EventRequestWillBeSent:
		if address := e.Request.URL; !strings.HasSuffix(address, "/report.html") && !strings.HasPrefix(address, "data:") {
			b.complaints = append(b.complaints, "request for "+address)
		}
	}
}

func (b *browser) heard() []string {
	evaluate[bool](b, "true") // events arrive ahead of the answer
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.Clone(b.complaints)
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func evaluate[T any](b *browser, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// expect compares a property of each visible element that matches selector, in the page's order.
func (b *browser) expect(selector, property string, want ...string) {
	b.t.Helper()
	got := evaluate[[]string](b, "[...document.querySelectorAll(`"+selector+"`)].filter(e => e.checkVisibility()).map(e => e."+property+")")
	if !slices.Equal(got, want) {
		b.t.Errorf("%s of %s: got %q, want %q", property, selector, got, want)
	}
}

func (b *browser) expectSilence() {
	b.t.Helper()
	if complaints := b.heard(); len(complaints) > 0 {
		b.t.Errorf("the browser complains: %q", complaints)
	}
}

func TestReportSearchAndClick(t *testing.T) {
	b := openReport(t, projectPath(t, "testdata", "builds", "arm"))

	// The regulator needs gpio0 and what that needs. It feeds a domain, two sensors and the LEDs.
	b.do(chromedp.Click(chromedp.CSS(`.node[data-device="8"]`)))
	b.expect(".node.selected", "dataset.device", "8")
	b.expect(".node.needed", "dataset.device", "1", "2", "5")
	b.expect(".node.dependent", "dataset.device", "9", "13", "14", "16")
	b.expect("#devices .dependent", "dataset.device", "9", "13", "14", "16")
	b.expect(".edge.needed", "dataset.from + '>' + e.dataset.to", "1>2", "1>5", "2>5", "5>8")
	b.expect("#selected-name, #needed-count, #dependent-count", "textContent", "/regulator-sensors", "3", "4")

	b.do(chromedp.Click(chromedp.CSS(`#devices tr[data-device="15"] .number`)))
	b.expect(".node.needed", "dataset.device", "1", "11")
	b.expect(".node.dependent", "dataset.device")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.expect(".selected, #selection", "id")

	b.do(chromedp.SendKeys(chromedp.CSS("#search"), "SENSOR i2c"))
	b.expect("#devices tbody tr", "dataset.device", "13")
	b.expect("#devices output", "textContent", "1 of 17")
	b.expect(".node:not(.unmatched)", "dataset.device", "13")
	b.expect("#boot tbody tr", "dataset.marks", "13")

	b.do(chromedp.Blur(chromedp.CSS("#search")), chromedp.KeyEvent("/"))
	b.expect(":focus", "id", "search")
	b.expectSilence()
}

func TestReportFollowsTheColourScheme(t *testing.T) {
	b := openReport(t, projectPath(t, "testdata", "builds", "many-faults"))
	for scheme, background := range map[string]string{"light": "rgb(246, 247, 249)", "dark": "rgb(15, 18, 24)"} {
		features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}); err != nil {
			t.Fatal(err)
		}
		b.expect("body", "computedStyleMap().get('background-color').toString()", background)
	}
	requireText(t, evaluate[string](b, "document.getElementById('findings').innerText"), "init-order", "api-outside-section")
	b.expectSilence()
}

func TestReportKeepsNamesAsText(t *testing.T) {
	const name = `</script><b>`
	const title = "/soc/i2c@0 (" + name + ")"
	dir, _ := synth.Dir(t, `device /soc/i2c@0 class=i2c name="`+name+`"`+"\n"+
		`device /soc/i2c@0/probe@1 class=sensor misplaced priority=10 name="\"><b x='"`)
	b := openReport(t, dir)
	b.do(chromedp.SendKeys(chromedp.CSS("#search"), name))
	b.do(chromedp.Click(chromedp.CSS("#devices tr:not([hidden]) .key .device")))
	b.expect("#devices .key .device", "textContent", title)
	b.expect(".node:not(.unmatched) text", "textContent", strings.TrimPrefix(title, "/soc/"))
	b.expect("#selected-name", "textContent", title)
	if n := evaluate[int](b, "document.querySelectorAll('b, script').length"); n != 1 {
		t.Errorf("the page has %d b and script elements, want only its own script", n)
	}
	b.expectSilence()

	// The policy refuses any other script, and the test does hear of that.
	evaluate[bool](b, "!!document.body.appendChild(Object.assign(document.createElement('script'), {textContent: 'window.ran = true'}))")
	if evaluate[bool](b, "window.ran === true") {
		t.Error("a script that is not the page's own has run")
	}
	requireText(t, strings.Join(b.heard(), "\n"), "Content Security Policy")
}

func TestReportOfAWideBusFitsTheWindow(t *testing.T) {
	dir, _ := synth.Dir(t, "generate wide 230")
	b := openReport(t, dir)
	if !evaluate[bool](b, "(e => e.scrollWidth <= e.clientWidth && e.clientHeight < 2000)(document.querySelector('.picture'))") {
		t.Error("the graph does not fit")
	}
	b.do(chromedp.Click(chromedp.CSS(`.node[data-device="200"]`)))
	b.expect(".node.selected", "dataset.device", "200")
	b.expectSilence()
}
