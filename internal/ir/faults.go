package ir

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"acton/internal/source"
)

func (c *Class) isOrExtends(name string) bool {
	return c.Name == name || slices.Contains(c.Ancestors, name)
}

func (p *Program) classNames() []string {
	var names []string
	for _, class := range p.Classes {
		names = append(append(names, class.Name), class.Ancestors...)
	}
	return names
}

// Faulty reads Faults.Faulty. It says, by instance and by class, which actors can crash or restart.
func (p *Program) Faulty(names []string) (instances, classes []bool, err error) {
	instances, classes = make([]bool, len(p.Instances)), make([]bool, len(p.Classes))
	known := p.classNames()
	for c, class := range p.Classes {
		classes[c] = len(names) == 0 || slices.ContainsFunc(names, class.isOrExtends)
	}
	for i, instance := range p.Instances {
		array, _, _ := strings.Cut(instance.Name, "[")
		instances[i] = classes[instance.Class] || slices.Contains(names, instance.Name) || slices.Contains(names, array)
		known = append(known, instance.Name, array)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return instances, classes, fmt.Errorf("--faulty: the model has no instance or class named '%s'%s", name, source.DidYouMean(name, known))
		}
	}
	return instances, classes, nil
}

// Durable reads Faults.Durable. It says, by class and variable, what survives a restart.
func (p *Program) Durable(names []string) (durable [][]bool, err error) {
	for _, class := range p.Classes {
		durable = append(durable, make([]bool, len(class.Vars)))
	}
	for _, name := range names {
		if err := p.markDurable(durable, name); err != nil {
			return durable, fmt.Errorf("--durable %s: %w", name, err)
		}
	}
	return durable, nil
}

func (p *Program) markDurable(durable [][]bool, name string) error {
	owner, variable, dotted := strings.Cut(name, ".")
	if classes := p.classNames(); !dotted {
		return errors.New("name a variable as CLASS.VARIABLE")
	} else if !slices.Contains(classes, owner) {
		return fmt.Errorf("the model has no class named '%s'%s", owner, source.DidYouMean(owner, classes))
	}
	var known []string
	for c, class := range p.Classes {
		for v := 0; class.isOrExtends(owner) && v < len(class.Vars); v++ {
			if known = append(known, class.Vars[v].Name); class.Vars[v].Name != variable {
				continue
			}
			if class.Vars[v].Type.Kind == Object {
				return errors.New("data that is made at run time cannot be durable")
			}
			durable[c][v] = true
		}
	}
	if variable == "" || !slices.Contains(known, variable) {
		return fmt.Errorf("%s has no variable named '%s'%s", owner, variable, source.DidYouMean(variable, known))
	}
	return nil
}
