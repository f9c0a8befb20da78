package firmware

// Target is what kind of image a build made.
type Target struct {
	Arch string
	Bits int
	// Relocatable marks a partial link, whose addresses are made up.
	Relocatable bool
}

// Target describes the image, or is zero if there is none.
func (b *Build) Target() Target {
	img, err := b.Image()
	if err != nil {
		return Target{}
	}
	return Target{img.Arch(), 8 * img.WordSize(), img.Relocatable()}
}

// HasAPISections reports whether the image keeps API structs in a section for each class.
func (b *Build) HasAPISections() bool {
	catalog, err := b.Catalog()
	return err == nil && len(catalog.Classes()) > 0
}
