package neo4j

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// access is what the server tells of itself and of the user. What it keeps from this
// user is empty.
type access struct {
	format  int64
	edition string
	// mode is "read-write" or "read-only".
	mode string
	// rules are the user's privileges. The Community edition has none, and allows all.
	rules []rule
}

// rule is a row of SHOW USER PRIVILEGES.
type rule struct{ access, action, resource, graph, segment, role, user string }

func (s *store) readAccess(ctx context.Context) (a *access, err error) {
	a = new(access)
	if a.format, err = s.version(ctx); err != nil {
		return nil, err
	}
	text := func(cypher string, params params) string {
		var rows [][]any
		if err == nil {
			rows, err = s.readIfAllowed(ctx, cypher, params)
		}
		if len(rows) == 0 {
			return ""
		}
		return listOf[string](rows[0])[0]
	}
	a.edition = text("CALL dbms.components() YIELD name, edition WHERE name = 'Neo4j Kernel' RETURN edition", nil)
	// In a cluster each server has a row, and one that takes writes is enough.
	a.mode = text("SHOW DATABASES YIELD name, access WHERE name = $name RETURN max(access)", params{"name": s.server.database})
	if err != nil || a.edition == "community" {
		return a, err
	}
	rows, err := s.readIfAllowed(ctx, "SHOW USER PRIVILEGES YIELD access, action, resource, graph, segment, role, user", nil)
	for _, row := range rows {
		r := listOf[string](row)
		a.rules = append(a.rules, rule{r[0], r[1], r[2], r[3], r[4], r[5], r[6]})
	}
	return a, err
}

func (a *access) versionFinding(s server) storage.Finding {
	return inOrder("version", "Neo4j %s, %s edition; graphdist needs %d.%d or later", s.version, cmp.Or(a.edition, "unknown"), leastMajor, leastMinor)
}

func (a *access) writeFinding(s server) storage.Finding {
	switch a.mode {
	case "read-only":
		return storage.Finding{
			Subject: "write access", Severity: storage.Blocking, Text: "the database " + quote(s.database) + " is read-only",
			Remedy: readOnlyRemedy(s.database, a.edition == "community"),
		}
	case "":
		return inOrder("write access", "the server does not tell this user whether the database is read-only")
	}
	return inOrder("write access", "the database %s takes writes", quote(s.database))
}

func readOnlyRemedy(database string, isCommunity bool) string {
	if isCommunity {
		return "set server.databases.writable=" + escapeControls(database) + " in neo4j.conf, and restart the server"
	}
	return "ALTER DATABASE " + quote(database) + " SET ACCESS READ WRITE"
}

// privilege is something that a run must be allowed.
type privilege struct {
	// name and scope are the words of the GRANT statement.
	name, scope string
	// actions are those that include the privilege, as SHOW PRIVILEGES names them.
	actions []string
}

var (
	runPrivileges = []privilege{
		{"TRAVERSE", "GRAPH", []string{"traverse", "match", "graph_actions"}},
		{"READ {*}", "GRAPH", []string{"read", "match", "graph_actions"}},
		{"CREATE", "GRAPH", []string{"create_element", "merge", "write", "graph_actions"}},
		{"DELETE", "GRAPH", []string{"delete_element", "write", "graph_actions"}},
		{"SET LABEL *", "GRAPH", []string{"set_label", "write", "graph_actions"}},
		{"SET PROPERTY {*}", "GRAPH", []string{"set_property", "merge", "write", "graph_actions"}},
	}
	newLabel      = privilege{"CREATE NEW NODE LABEL", "DATABASE", []string{"create_label", "token", "database_actions"}}
	newType       = privilege{"CREATE NEW RELATIONSHIP TYPE", "DATABASE", []string{"create_reltype", "token", "database_actions"}}
	newProperty   = privilege{"CREATE NEW PROPERTY NAME", "DATABASE", []string{"create_propertykey", "token", "database_actions"}}
	newConstraint = privilege{"CREATE CONSTRAINT", "DATABASE", []string{"create_constraint", "constraint", "database_actions"}}
)

// compoundActions names the actions that include several privileges, as statements do.
var compoundActions = map[string]string{
	"match": "MATCH {*}", "merge": "MERGE {*}", "write": "WRITE", "graph_actions": "ALL GRAPH PRIVILEGES",
	"token": "NAME MANAGEMENT", "constraint": "CONSTRAINT MANAGEMENT", "database_actions": "ALL DATABASE PRIVILEGES",
}

// privilegeFindings has a finding for each privilege that the run needs. d is nil until
// the run has a plan.
func (a *access) privilegeFindings(s server, d *definition, isNew bool) (findings []storage.Finding) {
	needed := slices.Clone(runPrivileges)
	if a.format == 0 {
		needed = append(needed, newConstraint, newLabel)
	}
	if isNew || a.format < migrations.Latest() {
		needed = append(needed, newProperty)
	}
	if isNew && d.form == asRelationships {
		needed = append(needed, newType)
	}
	if isNew && d.form == asRowNodes && a.format > 0 {
		needed = append(needed, newLabel)
	}
	if a.edition == "community" {
		return []storage.Finding{inOrder("privilege", "in the Community edition, every user has all privileges")}
	}
	for _, p := range needed {
		findings = append(findings, a.check(p, s.database))
	}
	return findings
}

// check warns of a privilege that is not granted at all, or is denied throughout. Rules
// for some labels or properties may be enough, and are only mentioned.
func (a *access) check(p privilege, database string) storage.Finding {
	if len(a.rules) == 0 {
		return inOrder("privilege", "the run needs %s; the server does not tell whether this user has it", p.name)
	}
	var isGranted, isGrantedThroughout, isPartlyDenied bool
	for _, r := range a.rules {
		if !slices.Contains(p.actions, r.action) || !slices.Contains([]string{"*", "HOME", "DEFAULT", database}, r.graph) {
			continue
		}
		isThroughout := !strings.Contains(r.resource, "(") && slices.Contains([]string{"NODE(*)", "database"}, r.segment)
		switch {
		case r.access == "GRANTED":
			isGranted, isGrantedThroughout = true, isGrantedThroughout || isThroughout
		case isThroughout && r.graph != "HOME" && r.graph != "DEFAULT":
			graph := quote(r.graph)
			if r.graph == "*" {
				graph = r.graph
			}
			return warning("privilege", "REVOKE DENY "+cmp.Or(compoundActions[r.action], p.name)+" ON "+p.scope+" "+graph+" FROM "+quote(r.role),
				"the role %s is denied %s", quote(r.role), p.name)
		default:
			isPartlyDenied = true
		}
	}
	switch {
	case !isGranted:
		// A role of its own keeps the grant from the other users of this user's roles.
		return warning("privilege", "CREATE ROLE graphdist IF NOT EXISTS; GRANT ROLE graphdist TO "+quote(a.rules[0].user)+
			"; GRANT "+p.name+" ON "+p.scope+" "+quote(database)+" TO graphdist", "this user lacks %s", p.name)
	case isPartlyDenied || !isGrantedThroughout:
		return inOrder("privilege", "this user has %s for some labels, types or properties, which may be enough", p.name)
	}
	return inOrder("privilege", "this user has %s", p.name)
}
