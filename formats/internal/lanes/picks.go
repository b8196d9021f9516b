package lanes

import "math"

// Guess turns scores into the error that a mode is likely to have.
type Guess struct {
	// Along and Alone are the shares of those spreads that the ranks miss. Floor is what coarse endpoints add.
	Along, Alone, Floor float32
	// Count is how many scores there are.
	Count int
}

// Picks is a likely error for each lane, as the bits of a float, whose lowest six are the number of a score.
type Picks [Wide]int32

// rates is the numbers of a Guess, which a kernel reads once.
type rates struct{ along, alone, floor float32 }

func (g *Guess) rates() rates { return rates{g.Along, g.Alone, g.Floor} }

// key returns a score as a pick, but for its number.
func (s *Scores) key(i int, r rates, l lane) int32 {
	guess := max(s.across[i][l]+mul(s.along[i][l], r.along)+mul(s.alone[i][l], r.alone), 0) + r.floor
	return bitsOf(guess) & -64
}

// pick replaces each pick by the next likeliest. Start from zeros.
//
//lanes:wide
func pick(s *Scores, how *Guess, p *Picks, l lane) {
	least, last := bitsOf(huge), p[l]
	number := int32(0) // a kernel cannot compute with the counter of its loop
	r := how.rates()
	for i := range how.Count {
		if key := s.key(i, r, l) | number; key > last {
			least = min(least, key)
		}
		number++
	}
	p[l] = least
}

// Shortlist is the likeliest picks, in order.
type Shortlist [5]Picks

// fillShortlist does the work of five calls of pick in one pass.
//
//lanes:wide
func fillShortlist(s *Scores, how *Guess, p *Shortlist, l lane) {
	last := bitsOf(huge)
	first := [4]int32{last, last, last, last}
	number := int32(0)
	r := how.rates()
	for i := range how.Count {
		key := s.key(i, r, l) | number
		for place := range 4 {
			first[place], key = min(first[place], key), max(first[place], key)
		}
		last = min(last, key)
		number++
	}
	for place := range 4 {
		p[place][l] = first[place]
	}
	p[4][l] = last
}

// Favourites is the likeliest pick over several modes.
type Favourites struct {
	Picks Picks
	// Modes is the number of the mode that has that pick, or Tied.
	Modes WideWords
	// Next is the number, below Tied, of the mode that is entered next.
	Next uint32
}

// Tied stands for two modes that are as likely, which is rare.
const Tied = 5

// Reset makes any pick likelier.
func (f *Favourites) Reset() {
	const unlikely = math.MaxInt32
	f.Picks = Picks{
		unlikely, unlikely, unlikely, unlikely, unlikely, unlikely, unlikely, unlikely,
		unlikely, unlikely, unlikely, unlikely, unlikely, unlikely, unlikely, unlikely,
	}
}

// enterMode lets a mode's likeliest pick compete with the favourite.
//
//lanes:wide
func enterMode(s *Scores, how *Guess, f *Favourites, l lane) {
	least := bitsOf(huge)
	number := int32(0)
	r := how.rates()
	for i := range how.Count {
		least = min(least, s.key(i, r, l)|number)
		number++
	}
	if least < f.Picks[l] {
		f.Picks[l], f.Modes[l] = least, f.Next
	} else if least == f.Picks[l] {
		f.Modes[l] = Tied
	}
}
