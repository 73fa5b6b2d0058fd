/** Dash Platform's bytes and rules: contracts, documents, transitions, signing and proofs. */
module org.evo4j.protocol {
    requires transitive org.jspecify;
    requires com.ibm.icu;
    requires org.bouncycastle.provider;
    requires org.slf4j;
    requires tools.jackson.core;
    requires static com.fasterxml.jackson.annotation;

    exports org.evo4j;
    exports org.evo4j.consensus;
    exports org.evo4j.contract;
    exports org.evo4j.document;
    exports org.evo4j.draft;
    exports org.evo4j.identity;
    exports org.evo4j.keys;
    exports org.evo4j.name;
    exports org.evo4j.nonce;
    exports org.evo4j.plan;
    exports org.evo4j.proof;
    exports org.evo4j.query;
    exports org.evo4j.signing;
    exports org.evo4j.token;
    exports org.evo4j.transition;
    exports org.evo4j.value;
    exports org.evo4j.block to
            org.evo4j.client,
            org.evo4j.testkit;
    exports org.evo4j.codec to
            org.evo4j.client,
            org.evo4j.outbox,
            org.evo4j.testkit;
    exports org.evo4j.crypto to
            org.evo4j.client,
            org.evo4j.testkit,
            org.evo4j.accelerator;
    exports org.evo4j.dpns to
            org.evo4j.cli,
            org.evo4j.client,
            org.evo4j.outbox,
            org.evo4j.testkit;
    exports org.evo4j.funds to
            org.evo4j.client,
            org.evo4j.outbox,
            org.evo4j.testkit;
    exports org.evo4j.grove to
            org.evo4j.client,
            org.evo4j.testkit;
    exports org.evo4j.index to
            org.evo4j.client,
            org.evo4j.testkit;
    exports org.evo4j.token.wire to
            org.evo4j.cli,
            org.evo4j.client,
            org.evo4j.outbox,
            org.evo4j.testkit;
    exports org.evo4j.verify to
            org.evo4j.client,
            org.evo4j.testkit;

    uses org.evo4j.crypto.Accelerator;
}
