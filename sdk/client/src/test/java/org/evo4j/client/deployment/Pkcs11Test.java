package org.evo4j.client.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.Security;
import java.security.interfaces.ECPublicKey;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bouncycastle.asn1.sec.SECNamedCurves;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.Signer;
import org.evo4j.signing.SigningException;
import org.evo4j.support.Checkout;
import org.evo4j.testkit.Devnet;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The recipe of docs/signers.md, on a real token. */
class Pkcs11Test {
    private static final Path LIBRARY = Path.of("/usr/lib/softhsm/libsofthsm2.so");
    private static final int WRITES = 16;

    @Test
    void aKeyThatNeverLeavesItsTokenSignsWrites(@TempDir Path folder) throws Exception {
        Checkout.require(Files.exists(LIBRARY), "Debian's softhsm2");
        Path conf = Files.writeString(
                folder.resolve("softhsm2.conf"),
                "directories.tokendir = " + Files.createDirectory(folder.resolve("tokens")));
        Files.writeString(folder.resolve("pkcs11.cfg"), """
                name = hsm
                library = %s
                slotListIndex = 0
                attributes(generate, CKO_PRIVATE_KEY, *) = {
                  CKA_TOKEN = true
                  CKA_SIGN = true
                  CKA_SENSITIVE = true
                  CKA_EXTRACTABLE = false
                }
                """.formatted(LIBRARY));
        // The library finds its tokens through the environment, so it is used from another process.
        Map<String, String> environment =
                Map.of("SOFTHSM2_CONF", conf.toString(), "CLASSPATH", System.getProperty("java.class.path"));

        JdkTool.run(
                folder, environment, "softhsm2-util", "--init-token --free --label evo4j --pin 123456 --so-pin 654321");
        JdkTool.run(
                folder,
                environment,
                JdkTool.path("keytool"),
                "-genkeypair -alias platform -keyalg EC -groupname secp256k1 -dname CN=platform -storepass 123456"
                        + " -storetype PKCS11 -addprovider SunPKCS11 -providerarg pkcs11.cfg");
        assertThat(JdkTool.run(
                        folder,
                        environment,
                        JdkTool.path("java"),
                        "-XX:TieredStopAtLevel=1 " + Application.class.getName()))
                .contains("extractable: false", "documents: " + WRITES, "another identity: SigningException");
    }

    static final class Application {
        public static void main(String[] args) throws Exception {
            Provider hsm = Security.getProvider("SunPKCS11").configure("pkcs11.cfg");
            KeyStore token = KeyStore.getInstance("PKCS11", hsm);
            token.load(null, "123456".toCharArray());
            PrivateKey key = (PrivateKey) token.getKey("platform", null);
            System.out.println("extractable: " + (key.getEncoded() != null));

            var point = ((ECPublicKey) token.getCertificate("platform").getPublicKey()).getW();
            Bytes publicKey = Bytes.of(SECNamedCurves.getByName("secp256k1")
                    .getCurve()
                    .createPoint(point.getAffineX(), point.getAffineY())
                    .getEncoded(true));
            try (Devnet devnet = Devnet.builder().start();
                    PlatformClient client = PlatformClient.connect(devnet.network())) {
                Identifier id = devnet.addIdentity(
                        Devnet.STARTING_BALANCE,
                        List.of(IdentityKey.of(
                                0, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.ECDSA_SECP256K1, publicKey)));
                Author author = new Author(id, Signer.fromJca(key, hsm));
                DocumentType notes = devnet.contract().documentType("note");
                // Enough random signatures to meet a high S and both recovery ids.
                List<SignedTransition> signed = IntStream.range(0, WRITES)
                        .parallel()
                        .mapToObj(i ->
                                client.prepareDocumentCreate(notes.newDocument(id, Map.of("message", "m" + i)), author))
                        .toList();
                signed.forEach(client::broadcastStateTransition);
                signed.forEach(each -> client.waitForResponse(each).orElseThrow());
                System.out.println(
                        "documents: " + devnet.chain().documents(notes).size());

                Author other = new Author(devnet.identity(0).id(), author.signer());
                try {
                    client.prepareDocumentCreate(notes.newDocument(other.id(), Map.of("message", "m")), other);
                } catch (SigningException e) {
                    System.out.println("another identity: SigningException");
                }
            }
        }
    }
}
