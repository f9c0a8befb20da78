package view

import (
	"fmt"

	"zpost/internal/analysis/diff"
	"zpost/internal/text/document"
)

type diffStack struct {
	Name string        `json:"name"`
	Old  *diffStackUse `json:"old"`
	New  *diffStackUse `json:"new"`
}

type diffStackUse struct {
	Size     *int `json:"size"`
	Worst    int  `json:"worst"`
	Complete bool `json:"complete"`
}

func diffStackOf(c diff.StackChange) diffStack {
	use := func(u *diff.StackUse) *diffStackUse {
		if u == nil {
			return nil
		}
		return &diffStackUse{document.OrNull(u.Size), u.Worst, u.Complete}
	}
	return diffStack{c.Name, use(c.Old), use(c.New)}
}

func (u *diffStackUse) describe() string {
	return stackBytes(u.Worst, u.Complete) + " of " + cell(u.Size, true)
}

func (s diffStack) describe() string {
	var change string
	switch {
	case s.New == nil:
		return "Stack of " + s.Name + ": removed."
	case s.Old == nil:
		change = "added, with a worst case of " + s.New.describe()
	case s.Old.Worst == s.New.Worst:
		change = fmt.Sprintf("worst case %s -> %s", s.Old.describe(), s.New.describe())
	default:
		change = fmt.Sprintf("worst case %s -> %s (%+d)", s.Old.describe(), s.New.describe(), s.New.Worst-s.Old.Worst)
	}
	if s.New.Size != nil && s.New.Worst > *s.New.Size {
		change += ", which does not fit"
	}
	return "Stack of " + s.Name + ": " + change + "."
}
