package org.evo4j.client.quorum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import org.evo4j.Bytes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CoreRpcTest {
    private static final Bytes HASH = Bytes.fromHex("00".repeat(31) + "01");
    private static final Bytes KEY = Bytes.fromHex("ab".repeat(48));

    @AutoClose
    private final FakeServer server = new FakeServer();

    private final CoreRpc core = CoreRpc.at(server.url(), "dash", "hunter2");

    @Test
    void asksOnceForEachQuorum() {
        server.reply("/", 200, "{'result':{'quorumPublicKey':'" + KEY + "'},'error':null}");
        assertThat(core.publicKey(4, HASH)).contains(KEY);
        assertThat(core.publicKey(4, HASH)).contains(KEY);

        assertThat(server.requests).singleElement().satisfies(request -> {
            assertThat(request.authorization()).isEqualTo("Basic ZGFzaDpodW50ZXIy");
            assertThat(request.body()).contains("\"method\":\"quorum\"", "[\"info\",4,\"" + HASH + "\"]");
        });
    }

    @Test
    void anUnknownQuorumIsAskedForAgain() {
        server.reply("/", 500, "{'result':null,'error':{'code':-8,'message':'quorum not found'}}");
        assertThat(core.publicKey(4, HASH)).isEmpty();
        server.reply("/", 200, "{'result':{'quorumPublicKey':'" + KEY + "'}}");
        assertThat(core.publicKey(4, HASH)).contains(KEY);
    }

    @Test
    void failuresAreNamedWithoutThePassword() {
        server.reply("/", 401, "hunter2");
        assertThatThrownBy(() -> core.publicKey(4, HASH))
                .hasMessageContaining("refused access")
                .hasMessageNotContaining("hunter2");
        server.reply("/", 500, "{'error':{'code':-28}}");
        assertThatThrownBy(() -> core.publicKey(4, HASH)).hasMessageContaining("RPC error -28");
        server.reply("/", 200, "{'result':{'quorumPublicKey':'abcd'}}");
        assertThatThrownBy(() -> core.publicKey(4, HASH)).hasMessageContaining("without a quorum key");

        assertThat(core.toString()).isEqualTo("Dash Core at " + server.url());
        assertThatThrownBy(() -> CoreRpc.at(URI.create("http://dash:hunter2@localhost"), "", ""))
                .hasMessageContaining("without credentials")
                .hasMessageNotContaining("hunter2");
    }
}
