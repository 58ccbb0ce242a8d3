package load

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"strings"

	"acton/internal/result"
	"acton/internal/source"
)

// shipment is the options of a model together with every file that loading it read.
type shipment struct {
	Options Options
	// AnyInputs stands for a pointer to zero in the settings, which gob would leave out.
	AnyInputs bool
}

// Ship returns what Unship makes the same model from. The options must have recorded its Files.
func Ship(o Options, m *result.Model) ([]byte, error) {
	if o.Stdin, o.PropertyFile = nil, NoFile; m.PropertyFile != nil {
		o.PropertyFile = m.PropertyFile.Name
	}
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(shipment{Options: o, AnyInputs: o.Settings.MaxInputs != nil && *o.Settings.MaxInputs == 0})
	return data.Bytes(), err
}

// Unship loads a model without touching the disk, whatever files it names.
func Unship(data []byte) (*result.Model, error) {
	var s shipment
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&s); err != nil {
		return nil, err
	}
	o := s.Options
	if s.AnyInputs {
		o.Settings.MaxInputs = new(0)
	}
	o.Files, o.PropertyFile, o.Stdin = cmp.Or(o.Files, &source.Files{}), cmp.Or(o.PropertyFile, NoFile), strings.NewReader("")
	o.Files.Sealed = true
	return Load(o)
}
