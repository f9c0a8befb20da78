package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestDebianVersion(t *testing.T) {
	for described, want := range map[string]string{
		"v1.2.3":               "1.2.3",
		"v1.2.3-rc1":           "1.2.3~rc1",
		"v1.2.3-4-gabc123":     "1.2.3+4.gabc123",
		"v1.2.3-rc1-4-gabc123": "1.2.3~rc1+4.gabc123",
		"v1.2.3-dirty":         "1.2.3+dirty",
		"1234567":              "0~20010909.014640+1234567",
		"abc123-dirty":         "0~20010909.014640+abc123.dirty",
	} {
		if got := debianVersion(described, time.Unix(1e9, 0).UTC()); got != want {
			t.Errorf("%s: got %s, want %s", described, got, want)
		}
	}
}

func sampleFiles() []file {
	return under("top", []file{{name: "zpost", data: []byte("program"), executable: true}, {name: "man/man1/zpost.1", data: []byte("page")}})
}

func TestTarListsDirectoriesFirst(t *testing.T) {
	archive, err := tarArchive(sampleFiles(), time.Unix(1e9, 0))
	if err != nil {
		t.Fatal(err)
	}
	plain, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for r := tar.NewReader(plain); ; {
		header, err := r.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		got = append(got, header.FileInfo().Mode().String()+" "+header.Name)
	}
	want := []string{"drwxr-xr-x top/", "-rwxr-xr-x top/zpost", "drwxr-xr-x top/man/", "drwxr-xr-x top/man/man1/", "-rw-r--r-- top/man/man1/zpost.1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestZipHoldsTheFiles(t *testing.T) {
	archive, err := zipArchive(sampleFiles(), time.Unix(1e9, 0))
	if err != nil {
		t.Fatal(err)
	}
	r, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	if data, err := fs.ReadFile(r, "top/man/man1/zpost.1"); err != nil || string(data) != "page" {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestBadFlagsBuildNothing(t *testing.T) {
	good := release{version: "v1.0.0", commit: "abc", date: time.Unix(1e9, 0)}
	if err := good.write(t.TempDir(), "plan9/386"); err == nil || !strings.Contains(err.Error(), "plan9/386") {
		t.Errorf("unknown target: %v", err)
	}
	good.version = ""
	if err := good.write(t.TempDir(), "linux/amd64"); err == nil || !strings.Contains(err.Error(), "-version") {
		t.Errorf("no version: %v", err)
	}
}
