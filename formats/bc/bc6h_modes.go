package bc

// A slot is one channel of one of the four endpoints of a BC6H block.
type slot uint8

const (
	red0 slot = iota
	green0
	blue0
	red1
	green1
	blue1
	red2
	green2
	blue2
	red3
	green3
	blue3
	slotCount
)

// A field is a run of stored bits that fills a slot from bit low upward.
type field struct {
	slot       slot
	low, width uint8
}

type bc6Mode struct {
	subsets      int // 0 in a reserved mode
	endpointBits uint8
	deltaBits    [3]uint8 // zero when every endpoint is stored whole
	fields       []field  // in the order stored, after the mode number
}

// bc6Modes is keyed by the mode number as stored.
var bc6Modes = [32]bc6Mode{
	0: {subsets: 2, endpointBits: 10, deltaBits: [3]uint8{5, 5, 5}, fields: []field{
		{green2, 4, 1}, {blue2, 4, 1}, {blue3, 4, 1}, {red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10},
		{red1, 0, 5}, {green3, 4, 1}, {green2, 0, 4}, {green1, 0, 5}, {blue3, 0, 1}, {green3, 0, 4},
		{blue1, 0, 5}, {blue3, 1, 1}, {blue2, 0, 4}, {red2, 0, 5}, {blue3, 2, 1}, {red3, 0, 5},
		{blue3, 3, 1},
	}},
	1: {subsets: 2, endpointBits: 7, deltaBits: [3]uint8{6, 6, 6}, fields: []field{
		{green2, 5, 1}, {green3, 4, 1}, {green3, 5, 1}, {red0, 0, 7}, {blue3, 0, 1}, {blue3, 1, 1},
		{blue2, 4, 1}, {green0, 0, 7}, {blue2, 5, 1}, {blue3, 2, 1}, {green2, 4, 1}, {blue0, 0, 7},
		{blue3, 3, 1}, {blue3, 5, 1}, {blue3, 4, 1}, {red1, 0, 6}, {green2, 0, 4}, {green1, 0, 6},
		{green3, 0, 4}, {blue1, 0, 6}, {blue2, 0, 4}, {red2, 0, 6}, {red3, 0, 6},
	}},
	2: {subsets: 2, endpointBits: 11, deltaBits: [3]uint8{5, 4, 4}, fields: []field{
		{red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10}, {red1, 0, 5}, {red0, 10, 1}, {green2, 0, 4},
		{green1, 0, 4}, {green0, 10, 1}, {blue3, 0, 1}, {green3, 0, 4}, {blue1, 0, 4}, {blue0, 10, 1},
		{blue3, 1, 1}, {blue2, 0, 4}, {red2, 0, 5}, {blue3, 2, 1}, {red3, 0, 5}, {blue3, 3, 1},
	}},
	6: {subsets: 2, endpointBits: 11, deltaBits: [3]uint8{4, 5, 4}, fields: []field{
		{red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10}, {red1, 0, 4}, {red0, 10, 1}, {green3, 4, 1},
		{green2, 0, 4}, {green1, 0, 5}, {green0, 10, 1}, {green3, 0, 4}, {blue1, 0, 4}, {blue0, 10, 1},
		{blue3, 1, 1}, {blue2, 0, 4}, {red2, 0, 4}, {blue3, 0, 1}, {blue3, 2, 1}, {red3, 0, 4},
		{green2, 4, 1}, {blue3, 3, 1},
	}},
	10: {subsets: 2, endpointBits: 11, deltaBits: [3]uint8{4, 4, 5}, fields: []field{
		{red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10}, {red1, 0, 4}, {red0, 10, 1}, {blue2, 4, 1},
		{green2, 0, 4}, {green1, 0, 4}, {green0, 10, 1}, {blue3, 0, 1}, {green3, 0, 4}, {blue1, 0, 5},
		{blue0, 10, 1}, {blue2, 0, 4}, {red2, 0, 4}, {blue3, 1, 1}, {blue3, 2, 1}, {red3, 0, 4},
		{blue3, 4, 1}, {blue3, 3, 1},
	}},
	14: {subsets: 2, endpointBits: 9, deltaBits: [3]uint8{5, 5, 5}, fields: []field{
		{red0, 0, 9}, {blue2, 4, 1}, {green0, 0, 9}, {green2, 4, 1}, {blue0, 0, 9}, {blue3, 4, 1},
		{red1, 0, 5}, {green3, 4, 1}, {green2, 0, 4}, {green1, 0, 5}, {blue3, 0, 1}, {green3, 0, 4},
		{blue1, 0, 5}, {blue3, 1, 1}, {blue2, 0, 4}, {red2, 0, 5}, {blue3, 2, 1}, {red3, 0, 5},
		{blue3, 3, 1},
	}},
	18: {subsets: 2, endpointBits: 8, deltaBits: [3]uint8{6, 5, 5}, fields: []field{
		{red0, 0, 8}, {green3, 4, 1}, {blue2, 4, 1}, {green0, 0, 8}, {blue3, 2, 1}, {green2, 4, 1},
		{blue0, 0, 8}, {blue3, 3, 1}, {blue3, 4, 1}, {red1, 0, 6}, {green2, 0, 4}, {green1, 0, 5},
		{blue3, 0, 1}, {green3, 0, 4}, {blue1, 0, 5}, {blue3, 1, 1}, {blue2, 0, 4}, {red2, 0, 6},
		{red3, 0, 6},
	}},
	22: {subsets: 2, endpointBits: 8, deltaBits: [3]uint8{5, 6, 5}, fields: []field{
		{red0, 0, 8}, {blue3, 0, 1}, {blue2, 4, 1}, {green0, 0, 8}, {green2, 5, 1}, {green2, 4, 1},
		{blue0, 0, 8}, {green3, 5, 1}, {blue3, 4, 1}, {red1, 0, 5}, {green3, 4, 1}, {green2, 0, 4},
		{green1, 0, 6}, {green3, 0, 4}, {blue1, 0, 5}, {blue3, 1, 1}, {blue2, 0, 4}, {red2, 0, 5},
		{blue3, 2, 1}, {red3, 0, 5}, {blue3, 3, 1},
	}},
	26: {subsets: 2, endpointBits: 8, deltaBits: [3]uint8{5, 5, 6}, fields: []field{
		{red0, 0, 8}, {blue3, 1, 1}, {blue2, 4, 1}, {green0, 0, 8}, {blue2, 5, 1}, {green2, 4, 1},
		{blue0, 0, 8}, {blue3, 5, 1}, {blue3, 4, 1}, {red1, 0, 5}, {green3, 4, 1}, {green2, 0, 4},
		{green1, 0, 5}, {blue3, 0, 1}, {green3, 0, 4}, {blue1, 0, 6}, {blue2, 0, 4}, {red2, 0, 5},
		{blue3, 2, 1}, {red3, 0, 5}, {blue3, 3, 1},
	}},
	30: {subsets: 2, endpointBits: 6, fields: []field{
		{red0, 0, 6}, {green3, 4, 1}, {blue3, 0, 1}, {blue3, 1, 1}, {blue2, 4, 1}, {green0, 0, 6},
		{green2, 5, 1}, {blue2, 5, 1}, {blue3, 2, 1}, {green2, 4, 1}, {blue0, 0, 6}, {green3, 5, 1},
		{blue3, 3, 1}, {blue3, 5, 1}, {blue3, 4, 1}, {red1, 0, 6}, {green2, 0, 4}, {green1, 0, 6},
		{green3, 0, 4}, {blue1, 0, 6}, {blue2, 0, 4}, {red2, 0, 6}, {red3, 0, 6},
	}},
	3: {subsets: 1, endpointBits: 10, fields: []field{
		{red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10}, {red1, 0, 10}, {green1, 0, 10}, {blue1, 0, 10},
	}},
	7: {subsets: 1, endpointBits: 11, deltaBits: [3]uint8{9, 9, 9}, fields: []field{
		{red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10}, {red1, 0, 9}, {red0, 10, 1}, {green1, 0, 9},
		{green0, 10, 1}, {blue1, 0, 9}, {blue0, 10, 1},
	}},
	11: {subsets: 1, endpointBits: 12, deltaBits: [3]uint8{8, 8, 8}, fields: []field{
		{red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10}, {red1, 0, 8}, {red0, 11, 1}, {red0, 10, 1},
		{green1, 0, 8}, {green0, 11, 1}, {green0, 10, 1}, {blue1, 0, 8}, {blue0, 11, 1}, {blue0, 10, 1},
	}},
	15: {subsets: 1, endpointBits: 16, deltaBits: [3]uint8{4, 4, 4}, fields: []field{
		{red0, 0, 10}, {green0, 0, 10}, {blue0, 0, 10}, {red1, 0, 4}, {red0, 15, 1}, {red0, 14, 1},
		{red0, 13, 1}, {red0, 12, 1}, {red0, 11, 1}, {red0, 10, 1}, {green1, 0, 4}, {green0, 15, 1},
		{green0, 14, 1}, {green0, 13, 1}, {green0, 12, 1}, {green0, 11, 1}, {green0, 10, 1}, {blue1, 0, 4},
		{blue0, 15, 1}, {blue0, 14, 1}, {blue0, 13, 1}, {blue0, 12, 1}, {blue0, 11, 1}, {blue0, 10, 1},
	}},
}
