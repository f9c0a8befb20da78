package kobjects

import (
	"slices"
	"strings"

	"zpost/internal/read/pysource"
)

// isFamiliar reports whether a definition either has no part in the table or is
// one that zpost was checked against.
func isFamiliar(d pysource.Definition) bool {
	return isBesideThePoint(d.Name) || isChecked(fingerprint(d))
}

func isBesideThePoint(name string) bool {
	switch name {
	case "import", "from", "scr", "debug", "debug_die", "error", "parse_args", "driver_macro_tpl",
		"write_validation_output", "write_kobj_types_output", "write_kobj_otype_output", "write_kobj_size_output":
		return true
	}
	return strings.HasSuffix(name, ".__repr__")
}

// fingerprint leaves out the messages of --verbose, which are often reworded.
func fingerprint(d pysource.Definition) string {
	d.Statements = slices.DeleteFunc(slices.Clone(d.Statements), func(s pysource.Statement) bool {
		return s.Tokens[0].Text == "debug" || s.Tokens[0].Text == "debug_die"
	})
	return d.Fingerprint()
}

// isChecked lists each definition under the first release that had it. To add
// one, read what changed, make this package do the same, and compare the tables
// of a real build.
func isChecked(fingerprint string) bool {
	switch fingerprint {
	case // 3.4.
		"d0d257eecf0dcbce", // if
		"9686d41e8eda9ce6", // kobject_to_enum
		"debc104ef9f94bf7", // subsystems
		"50e566dfead8c166", // net_sockets
		"f50dddf53713dd82", // subsystem_to_enum
		"6a3475793eea327d", // DW_OP_addr
		"96e6ad79b3f296e1", // DW_OP_fbreg
		"700b7811aad653c1", // STACK_TYPE
		"67fceb544bb180d8", // thread_counter
		"949b0951666cc2ba", // sys_mutex_counter
		"22931a147dca23a3", // futex_counter
		"75cfaecd5a2b255a", // stack_counter
		"c4d7fb0adc98cee0", // type_env
		"1dc62b543266deff", // extern_env
		"664a006b45aead50", // KobjectInstance
		"c2f8139b7547013d", // KobjectInstance.__init__
		"14903abef976d8bf", // KobjectType
		"052bd0badfbb82f7", // KobjectType.__init__
		"4aef9581eb957e98", // KobjectType.has_kobject
		"8ae7bed3d2462975", // KobjectType.get_kobjects
		"1721eee60990725c", // ArrayType
		"fb1ab129a70648f5", // ArrayType.__init__
		"f760328c2270cd16", // ArrayType.has_kobject
		"5208f6e04e5a5c9e", // ArrayType.get_kobjects
		"5d387e5f42ede4c9", // AggregateTypeMember
		"51270266705e2777", // AggregateTypeMember.__init__
		"de759489e4242b6b", // AggregateTypeMember.has_kobject
		"bda619ea5c2cab88", // AggregateTypeMember.get_kobjects
		"7f21bd4f5e4d98b6", // ConstType
		"4d4e58da4d9f136c", // ConstType.__init__
		"cb7e8f13c0853f82", // ConstType.has_kobject
		"c77d18561c843ab4", // ConstType.get_kobjects
		"ec603519e8ecaf18", // AggregateType
		"25ae92ef8b405246", // AggregateType.__init__
		"72f900a0e14fd963", // AggregateType.add_member
		"dc187ff8aa4bdbb5", // AggregateType.has_kobject
		"22d109654901c5c2", // AggregateType.get_kobjects
		"6a9f2df55f34f4e0", // die_get_spec
		"6ebc3c94b53d1695", // die_get_name
		"b3ae7173c39d8ef3", // die_get_type_offset
		"9db4c5700a5108a9", // die_get_byte_size
		"542fb0e157cec1d3", // analyze_die_struct
		"869f619ecdaf1b3b", // analyze_die_const
		"80ee1e5b66d4a452", // analyze_die_array
		"94220cb70f12699f", // analyze_typedef
		"b38da7fa5b083e2f", // unpack_pointer
		"ac9e204590afb65a", // addr_deref
		"e0720fe9206e81df", // device_get_api_addr
		"130b50a91a1fef46", // find_kobjects
		"01ec28b13c83f02c", // get_symbols
		"46b2738bef516ade", // write_gperf_table
		"fe3d712fdc321969", // parse_subsystems_list_file
		"5cdd62611073aa24", // main
		"50b0fa18f5eb86ad": // if
		return true
	case // 3.7 and 4.1: adds an offset to an address.
		"0499f7f6cadfda4e", // subsystem_to_enum
		"8ffe8f6edb81dce8", // DW_OP_plus_uconst
		"e9b621ff408e7e11", // find_kobjects
		"06100328ae985ddb": // write_gperf_table
		return true
	case // Later, in the order of upstream: reformatted.
		"aa8d5b4b7a59fecd", // kobject_to_enum
		"535a4f321bb2b333", // subsystem_to_enum
		"63a5d8ab1358a358", // AggregateTypeMember.__init__
		"de7812d0d494e27e", // analyze_die_array
		"9663a9358d52bac2", // find_kobjects
		"e39d60810681f873", // write_gperf_table
		"38afec9efa9d19b9", // parse_subsystems_list_file
		"5e21e0ab0c664f69": // main
		return true
	case // Reads big-endian addresses, long offsets and API structs that extend others.
		"972300a703c62e54", // AggregateTypeMember.__init__
		"542439cc00f49bf3", // decode_uleb128
		"7db5e612fbc185a6", // find_kobjects
		"9f5c4f375df508ba": // parse_subsystems_list_file
		return true
	case // Drops pinned memory.
		"55d728f2dc0e8cb5": // find_kobjects
		return true
	case // Reads DWARF 5 and arrays of constants.
		"99b19ddba6af97ff", // DW_OP_addrx
		"d094f16c760987d1", // ConstType.size
		"8670b7e5ca3730e9", // _is_constant_form
		"de8003a653f5f0ca", // analyze_die_array
		"4a4a8d319d5f0c8e": // find_kobjects
		return true
	case // Drops futexes.
		"d5b8159737c709be", // find_kobjects
		"c8fcefd84f86e054": // write_gperf_table
		return true
	case // Follows every typedef.
		"9db005ecc7f540ed", // TypedefType
		"51471b03cfb0ec47", // TypedefType.__init__
		"d395ae793310ac5a", // TypedefType.size
		"23757b5c849982ed", // TypedefType.has_kobject
		"cb7a09788813c42a", // TypedefType.get_kobjects
		"360de06aac06c954": // analyze_typedef
		return true
	}
	return false
}
