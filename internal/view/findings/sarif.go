package findings

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/check"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
)

type sarifLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver sarifDriver `json:"driver"`
	} `json:"tool"`
	Invocations []sarifInvocation `json:"invocations"`
	Results     []sarifResult     `json:"results"`
}

type sarifDriver struct {
	Name    string      `json:"name"`
	Version string      `json:"version,omitempty"`
	Rules   []sarifRule `json:"rules"`
}

type sarifRule struct {
	ID          string    `json:"id"`
	Description sarifText `json:"shortDescription"`
	Default     struct {
		Level check.Severity `json:"level"`
	} `json:"defaultConfiguration"`
}

type sarifText struct {
	Text string `json:"text"`
}

type sarifInvocation struct {
	Successful    bool                `json:"executionSuccessful"`
	Notifications []sarifNotification `json:"toolExecutionNotifications"`
}

type sarifNotification struct {
	Level   check.Severity `json:"level"`
	Message sarifText      `json:"message"`
}

type sarifResult struct {
	RuleID       string            `json:"ruleId"`
	RuleIndex    int               `json:"ruleIndex"`
	Level        check.Severity    `json:"level"`
	Message      sarifText         `json:"message"`
	Locations    []sarifLocation   `json:"locations"`
	Target       sarifArtifact     `json:"analysisTarget"`
	Fingerprints map[string]string `json:"partialFingerprints"`
}

type sarifLocation struct {
	Physical struct {
		Artifact sarifArtifact `json:"artifactLocation"`
		Region   sarifRegion   `json:"region,omitzero"`
	} `json:"physicalLocation"`
}

type sarifArtifact struct {
	URI string `json:"uri"`
}

type sarifRegion struct {
	StartLine int `json:"startLine"`
}

// writeSARIF prints a SARIF 2.1.0 log with one run. Skips are its notifications.
func (r *Report) writeSARIF(w io.Writer) error {
	run := sarifRun{Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "zpost", Version: r.Version, Rules: make([]sarifRule, len(r.Rules))}
	for i, rule := range r.Rules {
		described := &run.Tool.Driver.Rules[i]
		described.ID, described.Description.Text, described.Default.Level = rule.ID, rule.Doc, rule.Severity
	}
	// Braces would be placeholders, and [text](target) a link.
	plain := strings.NewReplacer("{", "{{", "}", "}}", "](", "] (")
	invocation := sarifInvocation{Successful: true, Notifications: []sarifNotification{}}
	for _, result := range r.Results {
		for _, f := range result.Findings {
			var where sarifLocation
			where.Physical.Artifact, where.Physical.Region.StartLine = artifact(cmp.Or(f.Location.File, result.Image)), f.Location.Line
			run.Results = append(run.Results, sarifResult{
				RuleID:       f.Rule,
				RuleIndex:    slices.IndexFunc(r.Rules, func(rule check.Rule) bool { return rule.ID == f.Rule }),
				Level:        f.Severity,
				Message:      sarifText{plain.Replace(fullText(f))},
				Locations:    []sarifLocation{where},
				Target:       artifact(result.Image),
				Fingerprints: map[string]string{"zpostSubject/v1": f.Subject},
			})
		}
		level := check.Warning
		if result.Unreadable {
			level, invocation.Successful = check.Error, false
		}
		for _, s := range result.Skipped {
			text := escape.Terminal(fmt.Sprintf("%s: skipped %s: %s", result.Image, s.Rule, s.Reason))
			invocation.Notifications = append(invocation.Notifications, sarifNotification{level, sarifText{plain.Replace(text)}})
		}
	}
	run.Invocations = []sarifInvocation{invocation}
	return document.WriteJSON(w, sarifLog{
		Schema:  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		Version: "2.1.0",
		Runs:    []sarifRun{run},
	})
}

// artifact turns a path, which may be from another system, into a URI reference.
func artifact(path string) sarifArtifact {
	uri := url.URL{Path: filepath.ToSlash(path)}
	if hasDrive := len(uri.Path) > 2 && uri.Path[1:3] == ":/"; hasDrive {
		uri.Path = "/" + uri.Path
	}
	if strings.HasPrefix(uri.Path, "/") {
		uri.Scheme = "file"
	}
	return sarifArtifact{uri.String()}
}
