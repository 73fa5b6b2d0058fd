module consumer {
    requires org.evo4j.outbox;
    requires org.evo4j.testkit;
}
