package main

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/graphdist/graphdist/internal/testpostgres"
)

// recipeTools starts the shell script of each recipe. GRAPHDIST_TEST_DBT may name the real dbt.
// Its stand-in makes views, as dbt does, of the models that use a source or of the others.
const recipeTools = `
sql() { psql "$DB" --quiet --no-psqlrc --no-align --tuples-only --set ON_ERROR_STOP=1 "$@"; }
dbt() {
  if [[ -n $DBT ]]; then "$DBT" "$@"; return; fi
  [[ $3 == --select ]] && which=-l || which=-L
  sql --command 'SET client_min_messages = warning; CREATE SCHEMA IF NOT EXISTS analytics'
  for model in $(grep $which '{{ source' models/*.sql); do
    view=analytics.$(basename "$model" .sql)
    { echo "CREATE OR REPLACE VIEW $view AS"; sed -E "s/\{\{ ref\('(\w+)'\) \}\}/analytics.\1/; s/\{\{ source\('(\w+)', '(\w+)'\) \}\}/\1.\2/" "$model"; } | sql
  done
}
`

const dbtProject = `
-- dbt_project.yml --
{name: recipe, profile: recipe, flags: {send_anonymous_usage_stats: false}}
-- profiles.yml --
recipe:
  target: test
  outputs:
    test: {type: postgres, schema: analytics, host: %q, port: %s, user: %q, password: %q, dbname: %q}
`

// recipeScript turns a section of the recipes into a script. A block that starts with a file's
// name in a comment is that file. Other blocks are run in order, and those of text are what
// they must print. The commands run twice, as they would on a second night.
func recipeScript(t *testing.T, section string, database *url.URL) string {
	t.Helper()
	fileName := regexp.MustCompile(`^(?:--|#) (\S+\.\w+)\n`)
	var shell, want, files strings.Builder
	for _, found := range codeBlock.FindAllStringSubmatch(section, -1) {
		switch language, text := found[1], found[2]; {
		case fileName.MatchString(text):
			fmt.Fprintf(&files, "-- %s --\n%s", fileName.FindStringSubmatch(text)[1], text)
		case language == "sql":
			fmt.Fprintf(&shell, "sql <<'END'\n%sEND\n", text)
		case language == "bash":
			fmt.Fprintf(&shell, "{\n%s} >first-night\nexport GRAPHDIST_FORCE=true\n%[1]s", text)
		case language == "text":
			want.WriteString(text)
		default:
			t.Fatalf("a block of %s is neither run nor saved", language)
		}
	}
	if shell.Len() == 0 || want.Len() == 0 {
		t.Fatal("a recipe needs commands, and what they print")
	}
	password, _ := database.User.Password()
	return "exec bash -e -o pipefail recipe.sh\ncmp stdout want\n-- recipe.sh --\n" + recipeTools + shell.String() + "-- want --\n" + want.String() + files.String() +
		fmt.Sprintf(dbtProject[1:], database.Hostname(), database.Port(), database.User.Username(), password, database.Path[1:])
}

func TestRecipesPrintWhatTheyShow(t *testing.T) {
	recipes := readDocument(t, "docs/recipes.md")
	if !strings.Contains(recipes, "```python\n"+readDocument(t, "examples/trips.py")+"```") {
		t.Error("the recipe in Python must be examples/trips.py, which is what the linters see")
	}
	for _, section := range strings.Split(recipes, "\n## ")[1:] {
		title, _, _ := strings.Cut(section, "\n")
		t.Run(title, func(t *testing.T) {
			database, file := testpostgres.Database(t), filepath.Join(t.TempDir(), "recipe.txtar")
			address, err := url.Parse(database)
			if err == nil {
				err = os.WriteFile(file, []byte(recipeScript(t, section, address)), 0o600)
			}
			if err != nil {
				t.Fatal(err)
			}
			params := scripts(t, file)
			params.Setup = func(env *testscript.Env) error {
				env.Setenv("DB", database)
				env.Setenv("DBT", os.Getenv("GRAPHDIST_TEST_DBT"))
				return nil
			}
			testscript.Run(t, params)
		})
	}
}
