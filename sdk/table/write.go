package table

import (
	"strings"

	"github.com/optarium/optarium/sdk/exact"
)

// Inert returns a cell for a CSV file that a spreadsheet will not run as a
// formula: an apostrophe goes before one that it would. Numbers stay as they are.
func Inert(cell string) string {
	trimmed := strings.TrimLeft(cell, " \t\r\n")
	if trimmed == "" || !strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return cell
	}
	if _, err := exact.Parse(cell); err == nil {
		return cell
	}
	return "'" + cell
}
