package query

import (
	"maps"
	"strings"
	"sync"
)

// forms says what each of Zephyr's macros stands for. In a word, $1 is the first
// argument, and the word that results is a generated macro's name. The functions
// in lower case are those of [expander.builtIn].
var forms = sync.OnceValue(func() map[string]string {
	all := map[string]string{
		// Nodes.
		"DT_NODELABEL":                  "DT_N_NODELABEL_$1",
		"DT_ALIAS":                      "DT_N_ALIAS_$1",
		"DT_CHOSEN":                     "DT_CHOSEN_$1",
		"DT_INST":                       "DT_N_INST_$1_$2",
		"DT_CHILD":                      "$1_S_$2",
		"DT_PARENT":                     "$1_PARENT",
		"DT_GPARENT":                    "DT_PARENT($1_PARENT)",
		"DT_BUS":                        "$1_BUS",
		"DT_COMPAT_GET_ANY_STATUS_OKAY": "if(DT_HAS_COMPAT_STATUS_OKAY($1), DT_INST(0, $1), DT_INVALID_NODE)",
		"DT_NODE_PATH":                  "$1_PATH",
		"DT_NODE_FULL_NAME":             "$1_FULL_NAME",
		"DT_NODE_CHILD_IDX":             "$1_CHILD_IDX",
		"DT_CHILD_NUM":                  "$1_CHILD_NUM",
		"DT_CHILD_NUM_STATUS_OKAY":      "$1_CHILD_NUM_STATUS_OKAY",
		"DT_DEP_ORD":                    "$1_ORD",

		// Tests.
		"DT_NODE_EXISTS":            "has($1_EXISTS)",
		"DT_HAS_ALIAS":              "has(DT_N_ALIAS_$1_EXISTS)",
		"DT_HAS_CHOSEN":             "has(DT_CHOSEN_$1_EXISTS)",
		"DT_NODE_HAS_STATUS":        "has($1_STATUS_$2)",
		"DT_NODE_HAS_STATUS_OKAY":   "has($1_STATUS_okay)",
		"DT_NODE_HAS_COMPAT":        "has($1_COMPAT_MATCHES_$2)",
		"DT_NODE_HAS_COMPAT_STATUS": "if(DT_NODE_HAS_COMPAT($1, $2), DT_NODE_HAS_STATUS($1, $3), 0)",
		"DT_NODE_HAS_PROP":          "has($1_P_$2_EXISTS)",
		"DT_PROP_HAS_IDX":           "has($1_P_$2_IDX_$3_EXISTS)",
		"DT_PROP_HAS_NAME":          "has($1_P_$2_NAME_$3_EXISTS)",
		"DT_ON_BUS":                 "has($1_BUS_$2)",
		"DT_HAS_COMPAT_STATUS_OKAY": "has(DT_COMPAT_HAS_OKAY_$1)",
		"DT_NUM_INST_STATUS_OKAY":   "if(DT_HAS_COMPAT_STATUS_OKAY($1), DT_N_INST_$1_NUM_OKAY, 0)",

		// Properties.
		"DT_PROP":               "$1_P_$2",
		"DT_PROP_OR":            "if(DT_NODE_HAS_PROP($1, $2), $1_P_$2, $3)",
		"DT_PROP_LEN":           "$1_P_$2_LEN",
		"DT_PROP_LEN_OR":        "if(DT_NODE_HAS_PROP($1, $2), $1_P_$2_LEN, $3)",
		"DT_PROP_BY_IDX":        "$1_P_$2_IDX_$3",
		"DT_ENUM_IDX":           "either($1_P_$2_ENUM_IDX, $1_P_$2_IDX_0_ENUM_IDX)",
		"DT_STRING_TOKEN":       "$1_P_$2_STRING_TOKEN",
		"DT_STRING_UPPER_TOKEN": "$1_P_$2_STRING_UPPER_TOKEN",
		"DT_STRING_UNQUOTED":    "$1_P_$2_STRING_UNQUOTED",

		// Phandles and their cells.
		"DT_PHANDLE":             "$1_P_$2_IDX_0_PH",
		"DT_PHANDLE_BY_IDX":      "$1_P_$2_IDX_$3_PH",
		"DT_PHANDLE_BY_NAME":     "$1_P_$2_NAME_$3_PH",
		"DT_PROP_BY_PHANDLE":     "DT_PROP($1_P_$2_IDX_0_PH, $3)",
		"DT_PROP_BY_PHANDLE_IDX": "DT_PROP($1_P_$2_IDX_$3_PH, $4)",
		"DT_PHA":                 "$1_P_$2_IDX_0_VAL_$3",
		"DT_PHA_OR":              "DT_PHA_BY_IDX_OR($1, $2, 0, $3, $4)",
		"DT_PHA_BY_IDX":          "$1_P_$2_IDX_$3_VAL_$4",
		"DT_PHA_BY_IDX_OR":       "if(has($1_P_$2_IDX_$3_VAL_$4_EXISTS), $1_P_$2_IDX_$3_VAL_$4, $5)",
		"DT_PHA_BY_NAME":         "$1_P_$2_NAME_$3_VAL_$4",
		"DT_PHA_BY_NAME_OR":      "if(has($1_P_$2_NAME_$3_VAL_$4_EXISTS), $1_P_$2_NAME_$3_VAL_$4, $5)",
		"DT_GPIO_CTLR":           "$1_P_$2_IDX_0_PH",
		"DT_GPIO_CTLR_BY_IDX":    "$1_P_$2_IDX_$3_PH",
		"DT_GPIO_PIN":            "$1_P_$2_IDX_0_VAL_pin",
		"DT_GPIO_PIN_BY_IDX":     "$1_P_$2_IDX_$3_VAL_pin",
		"DT_GPIO_FLAGS":          "DT_PHA_OR($1, $2, flags, 0)",
		"DT_GPIO_FLAGS_BY_IDX":   "DT_PHA_BY_IDX_OR($1, $2, $3, flags, 0)",
		"DT_PWMS_FLAGS":          "DT_PHA_OR($1, pwms, flags, 0)",
		"DT_PWMS_FLAGS_BY_IDX":   "DT_PHA_BY_IDX_OR($1, pwms, $2, flags, 0)",
		"DT_PWMS_FLAGS_BY_NAME":  "DT_PHA_BY_NAME_OR($1, pwms, $2, flags, 0)",

		// Registers, interrupts and partitions.
		"DT_NUM_REGS":            "$1_REG_NUM",
		"DT_REG_HAS_IDX":         "has($1_REG_IDX_$2_EXISTS)",
		"DT_NUM_IRQS":            "$1_IRQ_NUM",
		"DT_IRQ_HAS_IDX":         "has($1_IRQ_IDX_$2_EXISTS)",
		"DT_IRQ_HAS_NAME":        "has($1_IRQ_NAME_$2_VAL_irq_EXISTS)",
		"DT_IRQ_LEVEL":           "$1_IRQ_LEVEL",
		"DT_IRQN":                "DT_IRQN_BY_IDX($1, 0)",
		"DT_IRQN_BY_IDX":         "encoded($1_IRQ_IDX_$2_VAL_irq, $2)",
		"DT_FIXED_PARTITION_ID":  "$1_PARTITION_ID",
		"FIXED_PARTITION_ID":     "DT_FIXED_PARTITION_ID(DT_NODELABEL($1))",
		"FIXED_PARTITION_OFFSET": "DT_REG_ADDR(DT_NODELABEL($1))",
		"FIXED_PARTITION_SIZE":   "DT_REG_SIZE(DT_NODELABEL($1))",

		// Devices.
		"DEVICE_DT_GET":           "device($1_ORD)",
		"DEVICE_DT_GET_OR_NULL":   "if(has($1_STATUS_okay), DEVICE_DT_GET($1), NULL)",
		"DEVICE_DT_GET_ANY":       "if(DT_HAS_COMPAT_STATUS_OKAY($1), DEVICE_DT_GET(DT_INST(0, $1)), NULL)",
		"GPIO_DT_SPEC_GET":        "GPIO_DT_SPEC_GET_BY_IDX($1, $2, 0)",
		"GPIO_DT_SPEC_GET_BY_IDX": "gpio(DEVICE_DT_GET($1_P_$2_IDX_$3_PH), $1_P_$2_IDX_$3_VAL_pin, DT_GPIO_FLAGS_BY_IDX($1, $2, $3))",
	}
	// Each of these reads the first entry of a list, where "*" stands, and has
	// forms that end in _BY_IDX and _BY_NAME.
	for name, form := range map[string]string{
		"DT_REG_ADDR":          "$1_REG*_VAL_ADDRESS",
		"DT_REG_SIZE":          "$1_REG*_VAL_SIZE",
		"DT_IRQ":               "$1_IRQ*_VAL_$2",
		"DT_IRQ_INTC":          "$1_IRQ*_CONTROLLER",
		"DT_CLOCKS_CTLR":       "$1_P_clocks*_PH",
		"DT_CLOCKS_CELL":       "$1_P_clocks*_VAL_$2",
		"DT_PWMS_CTLR":         "$1_P_pwms*_PH",
		"DT_PWMS_CELL":         "$1_P_pwms*_VAL_$2",
		"DT_PWMS_CHANNEL":      "$1_P_pwms*_VAL_channel",
		"DT_PWMS_PERIOD":       "$1_P_pwms*_VAL_period",
		"DT_IO_CHANNELS_CTLR":  "$1_P_io_channels*_PH",
		"DT_IO_CHANNELS_INPUT": "$1_P_io_channels*_VAL_input",
		"DT_DMAS_CTLR":         "$1_P_dmas*_PH",
		"DT_RESET_CTLR":        "$1_P_resets*_PH",
		"DT_RESET_CELL":        "$1_P_resets*_VAL_$2",
	} {
		picked := strings.Replace(form, "$2", "$3", 1) // the index or name comes second
		maps.Copy(all, map[string]string{
			name:              strings.Replace(form, "*", "_IDX_0", 1),
			name + "_BY_IDX":  strings.Replace(picked, "*", "_IDX_$2", 1),
			name + "_BY_NAME": strings.Replace(picked, "*", "_NAME_$2", 1),
		})
	}
	return all
})
