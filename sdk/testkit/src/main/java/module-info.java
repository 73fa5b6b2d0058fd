/** A simulated Dash Platform network with faults, for tests. */
module org.evo4j.testkit {
    requires transitive io.grpc;
    requires transitive org.evo4j.protocol;
    requires com.google.protobuf;
    requires io.grpc.inprocess;
    requires io.grpc.netty.shaded;
    requires io.grpc.stub;
    requires java.logging;
    requires jdk.httpserver;
    requires jdk.unsupported;
    requires org.bouncycastle.provider;
    requires org.evo4j.proto;
    requires org.slf4j;
    requires static org.junit.jupiter.api;
    requires static org.junit.platform.commons;

    exports org.evo4j.testkit;
    exports org.evo4j.testkit.junit;

    opens org.evo4j.testkit.junit;
}
