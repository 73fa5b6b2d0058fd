package org.evo4j.client.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real nodes are addressed by IP, with certificates for that address. */
class TlsTest {
    private static final char[] PASSWORD = "throwaway".toCharArray();
    private static KeyStore keys;

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeCertificates() throws Exception {
        for (String address : List.of("127.0.0.1", "127.0.0.2")) {
            JdkTool.run(
                    folder,
                    Map.of(),
                    JdkTool.path("keytool"),
                    "-genkeypair -keystore keys.p12 -storepass throwaway -keyalg EC -dname CN=node-%1$s -alias %1$s -ext san=ip:%1$s"
                            .formatted(address));
        }
        keys = KeyStore.getInstance(folder.resolve("keys.p12").toFile(), PASSWORD);
    }

    private static Devnet servingAs(String address) throws Exception {
        return Devnet.builder()
                .nodes(1)
                .port(0)
                .tls(
                        pem("CERTIFICATE", keys.getCertificate(address).getEncoded()),
                        pem("PRIVATE KEY", keys.getKey(address, PASSWORD).getEncoded()))
                .start();
    }

    private static Path pem(String kind, byte[] der) throws IOException {
        return Files.writeString(
                Files.createTempFile(folder, null, ".pem"),
                "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(der)));
    }

    private static ClientBuilder trusting(String address, Devnet devnet) throws Exception {
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry("node", keys.getCertificate(address));
        return PlatformClient.builder(devnet.network()).trustStore(trusted);
    }

    private static void assertRefused(ClientBuilder builder, Devnet devnet, String reason) {
        try (PlatformClient client =
                builder.retryPolicy(RetryPolicy.defaults().withMaxAttempts(1)).build()) {
            assertThatThrownBy(client::latestBlock)
                    .isInstanceOf(NodesUnavailableException.class)
                    .hasMessageContaining(reason);
        }
        assertThat(devnet.chain().requests()).isZero();
    }

    @Test
    void aTrustedCertificateForTheAddressCarriesAWrite() throws Exception {
        try (Devnet devnet = servingAs("127.0.0.1");
                PlatformClient client = trusting("127.0.0.1", devnet).build()) {
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            Document note = devnet.contract().documentType("note").newDocument(author.id(), Map.of("message", "a"));
            assertThat(client.documentCreate(note, author)).isInstanceOf(Outcome.Committed.class);
            assertThat(client.nodes().get(0).address().toString()).startsWith("https://127.0.0.1:");
        }
    }

    @Test
    void anUntrustedCertificateIsRefused() throws Exception {
        try (Devnet devnet = servingAs("127.0.0.1")) {
            assertRefused(PlatformClient.builder(devnet.network()), devnet, "certification path");
            assertRefused(trusting("127.0.0.2", devnet), devnet, "certification path");
        }
    }

    @Test
    void aTrustedCertificateForAnotherAddressIsRefused() throws Exception {
        try (Devnet devnet = servingAs("127.0.0.2")) {
            assertRefused(trusting("127.0.0.2", devnet), devnet, "IP address 127.0.0.1");
        }
    }
}
