package suggest

import (
	"strings"
	"testing"
)

func TestOnlyNearNamesAreSuggested(t *testing.T) {
	known := []string{"check", "gpio", "help", "init-order", "severities", "uart0", "uart1", "warning", "/soc/i2c@1000"}
	for name, want := range map[string]string{
		"chek": "check", "hlep": "help", "UART2": "uart0 uart1", "init_ordre": "init-order", "severity": "severities", "warn": "warning",
		"gpio_driver_api": "gpio", "i2c": "/soc/i2c@1000",
		"": "", "i": "", "banana": "", "frobnicate": "", "spi": "", "/soc/pwm@4000": "",
	} {
		if got := strings.Join(Nearest(name, known, 3), " "); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}
