package neo4j

import (
	"context"
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

var _ storage.Inspector = (*store)(nil)

func inOrder(subject, format string, args ...any) storage.Finding {
	return storage.Finding{Subject: subject, Severity: storage.InOrder, Text: fmt.Sprintf(format, args...)}
}

func warning(subject, remedy, format string, args ...any) storage.Finding {
	return storage.Finding{Subject: subject, Severity: storage.Warning, Text: fmt.Sprintf(format, args...), Remedy: remedy}
}

// Inspect blocks a run only for a read-only database. All else is a forecast, or
// something that the run copes with.
func (s *store) Inspect(ctx context.Context, intent storage.Intent) (findings []storage.Finding, err error) {
	if s.access == nil {
		if s.access, err = s.readAccess(ctx); err != nil {
			return nil, err
		}
	}
	findings = append(findings, s.access.versionFinding(s.server), s.access.writeFinding(s.server), s.formatFinding())
	if !intent.Planned {
		return append(findings, s.access.privilegeFindings(s.server, nil, false)...), nil
	}
	if err := s.quoteLabels(ctx, &intent.Result); err != nil {
		return nil, err
	}
	d, err := define(intent.Result)
	if err != nil {
		return nil, err
	}
	old, err := s.readState(ctx, intent.Name)
	if err != nil {
		return nil, err
	}
	isNew := old == nil || !d.canUpdate(&old.definition)
	findings = append(findings, s.access.privilegeFindings(s.server, d, isNew)...)
	findings = append(findings, d.changeFinding(old))
	if d.form != asRecord {
		indexes, err := s.indexFindings(ctx, d.nodes)
		if err != nil {
			return nil, err
		}
		findings = append(findings, indexes...)
	}
	f := forecastOf(d, intent)
	return append(findings, s.limitsFinding(), s.transactionFinding(f, isNew), spoolFinding(f),
		inOrder("free space", "Neo4j does not tell how much disk space it has left; the result takes about %s, and as much again in the transaction log", size(intent.Bytes)),
	), nil
}

func (s *store) formatFinding() storage.Finding {
	switch version, latest := s.access.format, migrations.Latest(); version {
	case latest:
		return inOrder("format", "the stored format, %d, is up to date", version)
	case 0:
		return inOrder("format", "a first run creates four uniqueness constraints named graphdist_*, and nodes whose labels start with Graphdist")
	default:
		command := "graphdist migrate --in " + shellWord(s.address.String())
		if s.database != "" {
			command += " --database " + shellWord(s.database)
		}
		return warning("format", command, "a run migrates the stored format from %d to %d, which older versions of graphdist refuse", version, latest)
	}
}

func shellWord(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// changeFinding says what the run would create.
func (d *definition) changeFinding(old *resultNode) storage.Finding {
	switch {
	case old == nil:
		return inOrder("result", "the run creates %s", d.contents())
	case d.canUpdate(&old.definition) && d.layout == old.layout:
		return inOrder("result", "the run updates %s, where they differ", d.contents())
	}
	return inOrder("result", "the run replaces %s by %s", old.contents(), d.contents())
}

func (d *definition) contents() string {
	properties := "the properties " + joinEach(d.properties, "%s", ", ")
	switch d.form {
	case asProperties:
		return properties + " of " + d.nodes.String()
	case asRelationships:
		return ":" + quote(d.name) + " relationships with " + properties
	case asRowNodes:
		return ":" + rowLabel + " nodes with " + properties
	default:
		return properties + " of a :GraphdistResult node"
	}
}

func (s *store) indexFindings(ctx context.Context, nodes nodeSet) ([]storage.Finding, error) {
	isIndexed, advice, err := s.checkIndex(ctx, nodes)
	text, statement, hasStatement := strings.Cut(advice, ". To make one: ")
	switch {
	case err != nil || len(nodes.keys) == 0:
		return nil, err
	case isIndexed:
		return []storage.Finding{inOrder("index", "%s have an index on %s", nodes, nodes.keyName())}, nil
	case hasStatement:
		return []storage.Finding{warning("index", statement, "%s", text)}, nil
	case advice != "":
		return []storage.Finding{warning("index", "--nodes LABEL", "%s", advice)}, nil
	}
	return []storage.Finding{inOrder("index", "the server shows this user no index that is ready on %s of %s", nodes.keyName(), nodes)}, nil
}
