"""Stand-ins for Java and for the guest's file system, as pytest plugins."""
