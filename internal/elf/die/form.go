package die

// form is a DW_FORM constant: how an attribute's value is stored.
type form uint16

const (
	formAddr          form = 0x01
	formBlock2        form = 0x03
	formBlock4        form = 0x04
	formData2         form = 0x05
	formData4         form = 0x06
	formData8         form = 0x07
	formString        form = 0x08
	formBlock         form = 0x09
	formBlock1        form = 0x0a
	formData1         form = 0x0b
	formFlag          form = 0x0c
	formSdata         form = 0x0d
	formStrp          form = 0x0e
	formUdata         form = 0x0f
	formRefAddr       form = 0x10
	formRef1          form = 0x11
	formRef2          form = 0x12
	formRef4          form = 0x13
	formRef8          form = 0x14
	formRefUdata      form = 0x15
	formIndirect      form = 0x16
	formSecOffset     form = 0x17
	formExprloc       form = 0x18
	formFlagPresent   form = 0x19
	formStrx          form = 0x1a
	formAddrx         form = 0x1b
	formRefSup4       form = 0x1c
	formStrpSup       form = 0x1d
	formData16        form = 0x1e
	formLineStrp      form = 0x1f
	formRefSig8       form = 0x20
	formImplicitConst form = 0x21
	formLoclistx      form = 0x22
	formRnglistx      form = 0x23
	formRefSup8       form = 0x24
	formStrx1         form = 0x25
	formStrx2         form = 0x26
	formStrx3         form = 0x27
	formStrx4         form = 0x28
	formAddrx1        form = 0x29
	formAddrx2        form = 0x2a
	formAddrx3        form = 0x2b
	formAddrx4        form = 0x2c
	formGNUAddrIndex  form = 0x1f01
	formGNUStrIndex   form = 0x1f02
	formGNURefAlt     form = 0x1f20
	formGNUStrpAlt    form = 0x1f21
)

// format holds what the size of a form depends on.
type format struct {
	version, addressSize, offsetSize int
}

// variableSize stands for the size of a value that must be read to be skipped.
const variableSize = -1

func (f format) size(of form) int {
	switch of {
	case formFlagPresent, formImplicitConst:
		return 0
	case formData1, formFlag, formRef1, formStrx1, formAddrx1:
		return 1
	case formData2, formRef2, formStrx2, formAddrx2:
		return 2
	case formStrx3, formAddrx3:
		return 3
	case formData4, formRef4, formRefSup4, formStrx4, formAddrx4:
		return 4
	case formData8, formRef8, formRefSig8, formRefSup8:
		return 8
	case formAddr:
		return f.addressSize
	case formRefAddr:
		if f.version == 2 {
			return f.addressSize
		}
		return f.offsetSize
	case formStrp, formSecOffset, formStrpSup, formLineStrp, formGNURefAlt, formGNUStrpAlt:
		return f.offsetSize
	default:
		return variableSize
	}
}

// value is an attribute's value as stored. For a block or an inline string,
// number is the position of its bytes in the section.
type value struct {
	number uint64
	length uint32
	form   form
}

func (c *cursor) value(f format, of form) value {
	if of == formIndirect {
		of = form(c.uleb())
	}
	if of == formFlagPresent {
		return value{form: of, number: 1}
	}
	if size := f.size(of); size != variableSize {
		return value{form: of, number: c.uint(size)}
	}
	var length uint64
	switch of {
	case formUdata, formRefUdata, formStrx, formAddrx, formLoclistx, formRnglistx,
		formGNUAddrIndex, formGNUStrIndex:
		return value{form: of, number: c.uleb()}
	case formSdata:
		return value{form: of, number: uint64(c.sleb())}
	case formString:
		start := c.pos
		return value{form: of, number: uint64(start), length: uint32(len(c.text()))}
	case formBlock1:
		length = c.uint(1)
	case formBlock2:
		length = c.uint(2)
	case formBlock4:
		length = c.uint(4)
	case formBlock, formExprloc:
		length = c.uleb()
	case formData16:
		length = 16
	default:
		c.fail()
	}
	start := c.pos
	c.skip(length)
	return value{form: of, number: uint64(start), length: uint32(c.pos - start)}
}

// bytes returns a block or an inline string, given the section it was read from.
func (v value) bytes(section []byte) []byte {
	return section[v.number : v.number+uint64(v.length)]
}
