package firmware

import "zpost/internal/code"

// Code returns the image's functions. Each is decoded when it is first asked about.
func (b *Build) Code() (*code.Program, error) {
	return Once(b, func(b *Build) (*code.Program, error) {
		img, err := b.Image()
		if err != nil {
			return nil, err
		}
		return code.New(img)
	})
}
