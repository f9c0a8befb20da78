package check

import (
	"errors"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"zpost/internal/firmware"
	"zpost/internal/text/prose"
)

// AllRules stands for the rule in the skip of a whole image.
const AllRules = "all"

// Survey is the outcome of checking several images.
type Survey struct {
	// Results has one result for each target. An image that could not be read has one skip.
	Results []*Result
	// Failures says why images could not be read.
	Failures []error
	// Checked counts the images that could.
	Checked  int
	Warnings []string
}

// unreportedWarnings drops the build's warnings about what a rule has reported.
func unreportedWarnings(b *firmware.Build, result *Result) []string {
	return prose.Errors(slices.DeleteFunc(b.Warnings(), func(warning error) bool {
		_, stale := errors.AsType[*firmware.StaleError](warning)
		return stale && slices.Contains(result.Rules, staleBuild().ID) || errors.Is(warning, firmware.ErrBadHandles) ||
			slices.ContainsFunc(result.Skipped, func(s Skip) bool { return errors.Is(s.cause, warning) })
	}))
}

// RunAll checks the targets in parallel. It closes and drops each build when
// it is done, so that memory does not grow with their number. progress gets
// the number of images done, one call at a time.
func RunAll(targets []Target, rules []Rule, progress func(done int)) *Survey {
	survey := &Survey{Results: make([]*Result, len(targets))}
	failures, warnings := make([]error, len(targets)), make([][]string, len(targets))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	var reporting sync.Mutex
	done := 0
	for i := range targets {
		workers.Go(func() error {
			b := targets[i].Build
			survey.Results[i], failures[i] = RunConfigured(b, rules)
			if failures[i] != nil {
				survey.Results[i] = &Result{Image: b.Path, Skipped: []Skip{skipFor(AllRules, failures[i])}}
			}
			warnings[i], targets[i].Build = unreportedWarnings(b, survey.Results[i]), nil
			b.Close()
			reporting.Lock()
			defer reporting.Unlock()
			done++
			progress(done)
			return nil
		})
	}
	_ = workers.Wait() // failures are kept for each image
	survey.Warnings = slices.Concat(warnings...)
	for i, err := range failures {
		if err == nil {
			survey.Checked++
		} else if !targets[i].Optional || !errors.Is(err, firmware.ErrNoImage) {
			survey.Failures, survey.Results[i].Unreadable = append(survey.Failures, err), true
		}
	}
	// A check that has looked at nothing must not pass.
	if survey.Checked == 0 && len(survey.Failures) == 0 {
		survey.Failures = failures
	}
	return survey
}
