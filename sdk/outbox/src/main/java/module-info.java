/** Durable exactly-once delivery of writes, through a database. */
module org.evo4j.outbox {
    requires transitive java.sql;
    requires transitive org.evo4j.client;
    requires org.slf4j;
    requires static com.fasterxml.jackson.annotation;
    requires static micrometer.core;

    exports org.evo4j.outbox;
    exports org.evo4j.outbox.metrics;
    exports org.evo4j.outbox.store to
            org.evo4j.cli;
}
