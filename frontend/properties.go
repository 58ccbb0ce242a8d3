package frontend

import (
	"acton/frontend/internal/check"
	"acton/frontend/internal/property"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// Properties checks a property file against a program. There are no properties
// if any diagnostic is an error.
func Properties(p *ir.Program, name string, data []byte) ([]ir.Property, source.Diagnostics) {
	file, refusal := source.Decode(name, data)
	if file == nil {
		return nil, refusal
	}
	log := &source.Log{}
	parser := syntax.NewParser(file, propertyDialect(p), false, log)
	parsed := property.Parse(parser)
	if parser.Damaged() {
		return nil, log.Diagnostics()
	}
	properties := check.Properties(parsed, p, property.Rules(), log)
	if log.Failed() {
		properties = nil
	}
	return properties, log.Diagnostics()
}

// Property checks the text of one flag. It may use the names defined in a
// property file that Properties accepts; fileData is nil if there is none.
func Property(p *ir.Program, kind ir.PropertyKind, text, fileName string, fileData []byte) (ir.Property, source.Diagnostics) {
	flag, refusal := source.Decode("--"+string(kind), []byte(text))
	if flag == nil {
		return ir.Property{}, refusal
	}
	parsed, log := &syntax.PropertyFile{}, &source.Log{}
	if file, _ := source.Decode(fileName, fileData); file != nil && fileData != nil {
		// Properties reports this file's syntax.
		parsed.Definitions = property.Parse(syntax.NewParser(file, propertyDialect(p), false, &source.Log{})).Definitions
	}
	name := &syntax.Name{Node: syntax.Node{Span: source.Span{File: flag, End: len(flag.Text)}}, Text: text}
	value := syntax.NewParser(flag, propertyDialect(p), false, log).Lone()
	parsed.Properties = []syntax.Entry{{Name: name, Kind: kind, Value: value}}
	checked := check.Properties(parsed, p, property.Rules(), log)[0]
	if checked.Condition == nil && checked.Formula == nil && !log.Failed() {
		log.Errorf(name.Span, "this uses a name whose definition in %s has an error", fileName)
	}
	if log.Failed() {
		checked = ir.Property{}
	}
	return checked, log.Diagnostics()
}

func propertyDialect(p *ir.Program) *syntax.Dialect {
	dialect := property.Dialect()
	if _, own := p.Scope.(check.Scope); own {
		dialect.Features |= syntax.Longs
	}
	if scope, ok := p.Scope.(interface{ Extend(*syntax.Dialect) }); ok {
		scope.Extend(dialect)
	}
	return dialect
}
