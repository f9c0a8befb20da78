//go:build manuals

package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// addManualsCommand lets tools/dist write the man pages and shell completions.
// It is behind a build tag because cobra/doc would slow every start of zpost.
func addManualsCommand(root *cobra.Command) {
	root.AddCommand(&cobra.Command{
		Use: "manuals DIR", Hidden: true, Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			man, completions := filepath.Join(args[0], "man", "man1"), filepath.Join(args[0], "completions")
			if err := errors.Join(os.MkdirAll(man, 0o777), os.MkdirAll(completions, 0o777)); err != nil {
				return err
			}
			prepareForMarkdown(root)
			return errors.Join(
				doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "zpost " + version, Manual: "zpost manual"}, man),
				root.GenBashCompletionFileV2(filepath.Join(completions, "zpost.bash"), true),
				root.GenZshCompletionFile(filepath.Join(completions, "_zpost")),
				root.GenFishCompletionFile(filepath.Join(completions, "zpost.fish"), true),
				root.GenPowerShellCompletionFileWithDesc(filepath.Join(completions, "zpost.ps1")))
		},
	})
}

// prepareForMarkdown protects names such as __subsystem, as cobra/doc reads help
// text as Markdown.
func prepareForMarkdown(cmd *cobra.Command) {
	quote := strings.NewReplacer("_", `\_`, "*", `\*`, "<", `\<`, "[", `\[`, "#", `\#`).Replace
	paragraphs := strings.Split(cmd.Long, "\n\n")
	for i, paragraph := range paragraphs {
		paragraphs[i] = quote(paragraph)
		if strings.Contains("\n"+paragraph, "\n  ") {
			paragraphs[i] = "```\n" + paragraph + "\n```" // laid out by hand
		}
	}
	cmd.Long, cmd.Short, cmd.DisableAutoGenTag = strings.Join(paragraphs, "\n\n"), quote(cmd.Short), true
	cmd.Flags().VisitAll(func(f *pflag.Flag) { f.Usage = quote(strings.ReplaceAll(f.Usage, "`", "")) })
	for _, sub := range cmd.Commands() {
		prepareForMarkdown(sub)
	}
}
