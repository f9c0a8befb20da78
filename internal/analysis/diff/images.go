package diff

import (
	"errors"
	"slices"

	"zpost/internal/firmware"
)

// Presence says which of the two builds has an image.
type Presence string

// The presences.
const (
	InBoth  Presence = "both"
	OnlyOld Presence = "old"
	OnlyNew Presence = "new"
)

var errNotLinked = errors.New("it is not compared, as neither build has linked it")

// Image is how one image differs between two builds.
type Image struct {
	// Domain is "" in builds of one image.
	Domain string
	In     Presence
	// Diff is nil unless both builds have the image.
	Diff *Diff
}

// Different reports whether the image has changed, or is in only one build.
func (i Image) Different() bool { return i.Diff == nil || i.Diff.Different() }

// OfImages compares all images of two builds. The first of each list is the
// default image. Those two pair up whatever their names, as sysbuild names that
// image after the application's directory. The others pair up by domain.
func OfImages(before, after []*firmware.Build) ([]Image, error) {
	main, err := Of(before[0], after[0])
	if err != nil {
		return nil, err
	}
	images := []Image{{after[0].Domain, InBoth, main}}
	// An ELF does not tell what was built along with it.
	if before[0].Path == before[0].Files.Image || after[0].Path == after[0].Files.Image {
		return images, nil
	}
	before, after = before[1:], after[1:]
	for _, b := range after {
		switch old := linkedIn(before, b.Domain); {
		case b.Unlinked() && old == nil && b.NeverLinked() == nil:
			main.Gaps = append(main.Gaps, Gap{Image: b.Domain, Why: errNotLinked})
		case b.Unlinked():
		case old == nil:
			images = append(images, Image{Domain: b.Domain, In: OnlyNew})
		default:
			d, err := Of(old, b)
			if err != nil {
				return nil, err
			}
			images = append(images, Image{b.Domain, InBoth, d})
		}
	}
	for _, old := range before {
		if !old.Unlinked() && linkedIn(after, old.Domain) == nil {
			images = append(images, Image{Domain: old.Domain, In: OnlyOld})
		}
	}
	return images, nil
}

func linkedIn(builds []*firmware.Build, domain string) *firmware.Build {
	if i := slices.IndexFunc(builds, func(b *firmware.Build) bool { return b.Domain == domain && !b.Unlinked() }); i >= 0 {
		return builds[i]
	}
	return nil
}
