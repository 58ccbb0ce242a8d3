package symbols

import (
	"slices"
	"strings"
)

// PropertyLanguage is the name of the language of property files.
const PropertyLanguage = "property"

// language is what the index needs to know of one language.
type language struct {
	comments      words // what starts a comment that ends with its line
	blockComments bool
	keywords      words  // never the name of a variable or of a class
	types         words  // the built-in types
	builtins      words  // offered by completion, but free to be declared
	modifiers     words  // may stand before a declaration
	classes       words  // start a class
	handlers      words  // start a handler
	sections      words  // start a block of a class's variables
	tops          words  // stand only outside classes, so they end a class that was left open
	member        string // stands between a value and its member

	lines        bool // a statement ends with its line
	openMembers  bool // the variables and methods of another object can be named
	bareSends    bool // a handler of one's own class can be named without a receiver
	oneNamespace bool // a variable hides a function of its name
	sharedTop    bool // a top-level name may be declared many times, in any of the files
	property     bool

	nest func(*File) []*clause
	// declare records what a clause declares, and returns the scope of its block, or nil for a plain one.
	declare func(*File, *clause, *scope) *scope
}

type words []string

func (w words) has(word string) bool { return slices.Contains(w, word) }

func list(text string) words { return strings.Fields(text) }

func languageNamed(name string) *language {
	switch name {
	case "acton":
		return &language{
			comments: list("//"), blockComments: true, member: ".",
			keywords: list("actor extends knownactors actorvars msghandler initial main true false self sender if else for break continue print"),
			types:    list("int boolean string"), builtins: list("assert min max abs env enum index"), modifiers: list("env"),
			classes: list("actor"), handlers: list("msghandler"), sections: list("knownactors actorvars"), tops: list("actor main"),
			nest: (*File).nestByBraces, declare: (*File).declareBraced,
		}
	case "rebeca":
		return &language{
			comments: list("//"), blockComments: true, member: ".", bareSends: true,
			keywords: list(`env reactiveclass interface abstract extends implements main knownrebecs statevars msgsrv self super null
				true false new if else for while switch case default break continue return instanceof`),
			types: list("boolean byte short int char float double void"),
			builtins: list(`sender assertion after deadline delay now pow sqrt min max abs enum index String
				currentMessageArrival currentMessageDeadline currentMessageWaitingTime`),
			modifiers: list("env abstract"), classes: list("reactiveclass interface"), handlers: list("msgsrv"),
			sections: list("knownrebecs statevars"), tops: list("reactiveclass interface main env"),
			nest: (*File).nestByBraces, declare: (*File).declareBraced,
		}
	case "activejava":
		return &language{
			comments: list("//"), blockComments: true, member: ".", openMembers: true,
			keywords: list(`class interface aclass ainterface react fork extends implements public private protected static final abstract
				this super null true false new if else for while do switch case default break continue return assert instanceof import package`),
			types:     list("boolean char int long double void"),
			builtins:  list("actor message event linear returns String Object System Math List ArrayList Queue LinkedList Random Entrypoint"),
			modifiers: list("public private protected static final abstract linear event"),
			classes:   list("class interface aclass ainterface actor"),
			nest:      (*File).nestByBraces, declare: (*File).declareBraced,
		}
	case "atalk":
		return &language{
			comments: list("#"), member: "<<", lines: true,
			keywords: list("actor receiver quit foreach break if elseif else sender self in begin end read write not and or"),
			types:    list("int char"), builtins: list("assert"),
			nest: (*File).nestByEnd, declare: (*File).declareAtalk,
		}
	case "theatr":
		return &language{
			comments: list("//"), blockComments: true, member: ".", oneNamespace: true, lines: true,
			keywords: list("struct func receive drop after return break continue timeout print if else while for match case true false sender new"),
			types:    list("int float double bool boolean char string actor void none List list Array array Set Dict Dictionary Tuple"),
			builtins: list("self assert flush"),
			nest:     (*File).nestByIndent, declare: (*File).declareTheatr,
		}
	case "modelverse":
		return &language{
			comments: list("// #"), oneNamespace: true, sharedTop: true, lines: true,
			keywords: list("include function return while if elif else and or not True False input output break continue"),
			types:    list("Integer Float Boolean String Action Element Void"), builtins: list("assert"),
			nest: (*File).nestByIndent, declare: (*File).declareModelverse,
		}
	case PropertyLanguage:
		return &language{
			comments: list("//"), blockComments: true, member: ".", oneNamespace: true, property: true,
			keywords: list("true false null instanceof"), types: list("boolean byte short int long char float double string"),
			builtins: list("property define Assertion LTL Final Reachable G F X U W R forall exists count sum crashed min max abs"),
			nest:     (*File).nestByBraces, declare: (*File).declareProperty,
		}
	}
	return nil
}
