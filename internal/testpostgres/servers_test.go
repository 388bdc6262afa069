package testpostgres

import "testing"

func TestDatabaseOwnerIsNoSuperuser(t *testing.T) {
	address := Database(t)
	const query = "SELECT rolsuper FROM pg_roles WHERE rolname = current_user"
	if Value[bool](t, Bouncer(t, address), query) || !Value[bool](t, AsAdmin(t, address), query) {
		t.Error("only the admin should be a superuser")
	}
}

func TestReplicaFollowsARestartedCluster(t *testing.T) {
	cluster := NewCluster(t)
	primary := cluster.Database(t)
	cluster.Restart(t)
	replica := cluster.Replica(t, primary)
	Exec(t, primary, "CREATE TABLE later AS SELECT 7 AS n")
	AwaitReplica(t, primary, replica)
	if got := Lines(t, replica, "SELECT n, pg_is_in_recovery() FROM later"); len(got) != 1 || got[0] != "7|t" {
		t.Errorf("the replica has %q", got)
	}
}
