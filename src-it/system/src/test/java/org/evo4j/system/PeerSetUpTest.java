package org.evo4j.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.evo4j.support.Checkout;
import org.evo4j.support.Peer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeerSetUpTest {
    @Test
    void theCommittedVectorsAreWhatTheOtherSdksMake(@TempDir Path folder) {
        Peer.run("make-vectors.mjs", folder.toString());
        Peer.run("make-funds-vectors.mjs", folder.toString());
        Peer.run("make-token-vectors.mjs", folder.toString());
        Peer.run("make-index-only-vectors.mjs", folder.toString());

        for (String file : List.of(
                "transitions.jsonl",
                "contracts.jsonl",
                "documents.jsonl",
                "identities.jsonl",
                "identity-transitions.jsonl",
                "token-transitions.jsonl")) {
            assertThat(folder.resolve(file))
                    .hasSameTextualContentAs(
                            Checkout.root().resolve("src-it/vectors").resolve(file), UTF_8);
        }
    }
}
