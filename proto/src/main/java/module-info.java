/** The Dash Platform gRPC methods that evo4j calls. Not public API. */
module org.evo4j.proto {
    requires transitive com.google.protobuf;
    requires transitive io.grpc;
    requires transitive io.grpc.stub;
    requires com.google.common;
    // Guava is an automatic module, so it cannot ask for this one itself.
    requires com.google.common.util.concurrent.internal;
    requires io.grpc.protobuf;

    exports org.evo4j.proto;
}
