/** Two-phase writes and verified reads for Dash Platform. */
module org.evo4j.client {
    requires transitive org.evo4j.protocol;
    requires com.google.protobuf;
    requires io.github.resilience4j.core;
    requires io.github.resilience4j.retry;
    requires io.grpc;
    requires io.grpc.inprocess;
    requires io.grpc.internal;
    requires io.grpc.netty.shaded;
    requires io.grpc.stub;
    requires java.logging;
    requires java.naming;
    requires java.net.http;
    requires jdk.unsupported;
    requires org.evo4j.proto;
    requires org.slf4j;
    requires tools.jackson.core;
    requires tools.jackson.dataformat.cbor;
    requires static com.fasterxml.jackson.annotation;
    requires static micrometer.core;

    exports org.evo4j.client;
    exports org.evo4j.client.metrics;
    exports org.evo4j.client.quorum;
    exports org.evo4j.client.receipt;
    exports org.evo4j.write;
    exports org.evo4j.client.node to
            org.evo4j.cli;
    exports org.evo4j.client.settle to
            org.evo4j.outbox;
    exports org.evo4j.client.spi to
            org.evo4j.outbox;
    exports org.evo4j.kind to
            org.evo4j.cli,
            org.evo4j.outbox;
    exports org.evo4j.kind.contract to
            org.evo4j.cli;
    exports org.evo4j.kind.document to
            org.evo4j.outbox;
    exports org.evo4j.kind.funds to
            org.evo4j.outbox;
    exports org.evo4j.kind.token to
            org.evo4j.outbox;
    exports org.evo4j.kind.registry to
            org.evo4j.cli,
            org.evo4j.outbox;
}
