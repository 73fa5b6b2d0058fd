package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.block.BlockResponses;
import org.evo4j.proto.NodeRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.StatusResponse;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a devnet serves on its ports, beyond plain gRPC. */
class GatewayTest {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final String SERVICE = "/org.dash.platform.dapi.v0.Platform/";

    @Test
    void grpcWebAnswersInFramesAndNamesABadRequest() throws Exception {
        try (Devnet devnet = Devnet.builder().nodes(1).port(0).start()) {
            String node = line(devnet, "webAddresses").asList().get(0).asText().orElseThrow();

            byte[] body = post(node + SERVICE + "getStatus", "application/grpc-web+proto", new byte[5])
                    .body();
            int size = ByteBuffer.wrap(body).getInt(1);
            assertThat(StatusResponse.parseFrom(ByteBuffer.wrap(body, 5, size))
                            .getV0()
                            .getChain()
                            .getLatestHeight())
                    .isEqualTo(1);
            assertThat(new String(body, US_ASCII)).endsWith("grpc-status:0\r\n");

            byte[] request = BlockWire.ownerRequest(1, devnet.identity(0).id().bytes(), true)
                    .toByteArray();
            byte[] frame = ByteBuffer.allocate(5 + request.length)
                    .putInt(1, request.length)
                    .put(5, request)
                    .array();
            byte[] proved = post(node + SERVICE + "getOwnerTransactionsInBlock", "application/grpc-web", frame)
                    .body();
            assertThat(BlockResponses.ofOwner(
                                    Bytes.of(proved, 5, ByteBuffer.wrap(proved).getInt(1)), 1)
                            .block())
                    .isEqualTo(devnet.chain().block());

            assertThat(post(node + SERVICE + "getStatus", "text/plain", new byte[5])
                            .statusCode())
                    .isEqualTo(415);
            assertThat(status(post(node + SERVICE + "getStatus", "application/grpc-web", new byte[] {0, 127, 0, 0, 0})))
                    .isEqualTo("3");
            assertThat(status(post(node + SERVICE + "getStatus", "application/grpc-web-text", "?".getBytes(UTF_8))))
                    .isEqualTo("3");
            assertThat(status(post(node + SERVICE + "getIdentity", "application/grpc-web", new byte[5])))
                    .isEqualTo("3");
            assertThat(status(post(node + SERVICE + "getNothing", "application/grpc-web", new byte[5])))
                    .isEqualTo("12");
        }
    }

    @Test
    void theQuorumServiceFollowsRotationsUnlessItIsLateOrDown() throws Exception {
        try (Devnet devnet = Devnet.builder().nodes(2).port(0).start()) {
            String service = line(devnet, "quorumUrl").asText().orElseThrow();
            IntStream.range(0, 4).forEach(i -> devnet.rotateQuorum());
            devnet.keySource(KeySource.LATE);
            devnet.rotateQuorum();

            assertThat(get(service + "/quorums").body())
                    .contains(new Quorum(4).publicKey().toHex())
                    .doesNotContain(new Quorum(5).hash().toHex());
            assertThat(get(service + "/previous").body())
                    .contains(new Quorum(0).hash().toHex());
            assertThat(get(service + "/masternodes").body())
                    .contains(devnet.network().addresses().get(1).getAuthority());
            devnet.keySource(KeySource.DOWN);
            assertThat(get(service + "/quorums").statusCode()).isEqualTo(503);
        }
    }

    @Test
    void grpcCanBeServedOverTls(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("node.p12");
        char[] password = "throwaway".toCharArray();
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "node",
                        "-dname",
                        "CN=node",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        new String(password))
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), password);
        Path certificate =
                pem(folder, "CERTIFICATE", keys.getCertificate("node").getEncoded());
        Path key = pem(folder, "PRIVATE KEY", keys.getKey("node", password).getEncoded());

        try (Devnet devnet =
                Devnet.builder().nodes(1).port(0).tls(certificate, key).start()) {
            URI address = devnet.network().addresses().get(0);
            ManagedChannel channel = Grpc.newChannelBuilder(
                            address.getAuthority(),
                            TlsChannelCredentials.newBuilder()
                                    .trustManager(certificate.toFile())
                                    .build())
                    .build();
            try {
                assertThat(address).hasScheme("https");
                assertThat(PlatformGrpc.newBlockingStub(channel)
                                .getStatus(NodeRequest.getDefaultInstance())
                                .getV0()
                                .getNetwork()
                                .getChainId())
                        .isEqualTo(devnet.network().chainId());
            } finally {
                channel.shutdownNow();
            }
        }
    }

    @Test
    void aNodeHoldsAtMost100CallsUnderGatewayLimits() {
        try (Wire wire = new Wire(Devnet.builder().gatewayLimits())) {
            var node = PlatformGrpc.newFutureStub(wire.node(0).getChannel());
            List<? extends Future<?>> waits = Stream.generate(() -> node.waitForStateTransitionResult(
                            Wire.waitFor(wire.bob.id().bytes())))
                    .limit(100)
                    .toList();

            assertThatThrownBy(() -> wire.askNonce(0)).hasMessageStartingWith("UNAVAILABLE");
            waits.get(0).cancel(true);
            assertThat(wire.provedNonce(0)).isZero();
        }
    }

    private static Path pem(Path folder, String label, byte[] der) throws IOException {
        return Files.writeString(
                folder.resolve(label),
                "-----BEGIN %s-----%n%s%n-----END %1$s-----%n"
                        .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
    }

    private static Value line(Devnet devnet, String key) {
        return Json.parse(devnet.toJson()).get(key).orElseThrow();
    }

    private static String status(HttpResponse<?> response) {
        return response.headers().firstValue("grpc-status").orElseThrow();
    }

    private static HttpResponse<String> get(String url) throws Exception {
        return HTTP.send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
    }

    private static HttpResponse<byte[]> post(String url, String type, byte[] body) throws Exception {
        return HTTP.send(
                HttpRequest.newBuilder(URI.create(url))
                        .header("content-type", type)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
    }
}
