package org.evo4j.client.receipt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.support.Corpus;
import org.evo4j.verify.Verifier;
import org.junit.jupiter.api.Test;

class ReceiptTest {
    private static final String RECORD = """
            {"method": "getIdentity", "requestHex": "0a220a20%s", "responseHex": "", "chainId": "evo1",
             "quorumType": 4, "quorumPublicKeyHex": "00"}
            """.formatted("07".repeat(32));

    private static String reason(String record) {
        return ((Verdict.Refused) Receipt.fromJson(record).verify()).reason();
    }

    @Test
    void aMalformedRecordNamesTheMember() {
        Map.of(
                        "[]",
                        "quorumType",
                        RECORD.replace(": 4,", ": 256,"),
                        "quorumType",
                        RECORD.replace("chainId", "chain"),
                        "chainId",
                        RECORD.replace("\"00\"", "\"0\""),
                        "quorumPublicKeyHex",
                        RECORD.replace("getIdentity", "getStatus"),
                        "cannot verify method getStatus")
                .forEach((record, member) -> assertThatThrownBy(() -> Receipt.fromJson(record))
                        .isInstanceOf(DecodeException.class)
                        .hasMessageContaining(member));
    }

    @Test
    void aRecordThatProvesNothingIsRefusedWithAReason() {
        assertThat(reason(RECORD)).contains("holds no proof");
        assertThat(reason(RECORD.replace("\"responseHex\": \"", "\"responseHex\": \"ff")))
                .contains("not valid protobuf");
        assertThat(reason(RECORD.replace("0a220a20", "0a230a20"))).contains("not one of getIdentity");
        assertThat(reason(RECORD.replace("getIdentity", "getDocuments"))).contains("needs contractHex");
        assertThat(reason(RECORD.replace("{", "{\"transitionHex\": \"02\","))).contains("invalid");
    }

    @Test
    void damagedRequestsNeverEscapeAsOtherErrors() {
        Random random = new Random(5);
        Verifier anySignature = new Verifier(
                "evo1", 4, (type, hash) -> Optional.of(Bytes.of(new byte[48])), (key, digest, signature) -> true);
        for (var row : Corpus.rows("proofs").stream()
                .filter(row -> row.path("name").asString().matches("(mainnet|fixture).*"))
                .toList()) {
            for (int i = 0; i < 300; i++) {
                byte[] request = Corpus.hex(row, "requestHex");
                request[random.nextInt(request.length)] = (byte) random.nextInt();
                String record = row.toString()
                        .replace(
                                row.get("requestHex").asString(),
                                Bytes.of(request).toHex());
                assertThatCode(() -> Receipt.fromJson(record).verify(anySignature))
                        .doesNotThrowAnyException();
            }
        }
    }
}
