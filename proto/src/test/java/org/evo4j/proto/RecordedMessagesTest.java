package org.evo4j.proto;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.util.List;
import org.evo4j.support.Corpus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class RecordedMessagesTest {
    @ParameterizedTest
    @ValueSource(strings = {"proofs", "blocks"})
    void everyFieldOfEveryRecordedCallIsKnown(String file) {
        List<JsonNode> calls =
                Corpus.rows(file).stream().filter(row -> row.has("method")).toList();
        assertThat(calls).isNotEmpty();
        for (JsonNode row : calls) {
            MethodDescriptor<?, ?> method = PlatformGrpc.getServiceDescriptor().getMethods().stream()
                    .filter(m -> m.getFullMethodName()
                            .equals("org.dash.platform.dapi.v0.Platform/"
                                    + row.get("method").asString()))
                    .findFirst()
                    .orElseThrow();
            String name = row.get("name").asString();
            assertKnown(method.parseRequest(new ByteArrayInputStream(Corpus.hex(row, "requestHex"))), name);
            assertKnown(method.parseResponse(new ByteArrayInputStream(Corpus.hex(row, "responseHex"))), name);
        }
    }

    private static void assertKnown(Object value, String row) {
        if (value instanceof Message message) {
            assertThat(message.getUnknownFields().asMap())
                    .as("%s in %s", message.getDescriptorForType().getFullName(), row)
                    .isEmpty();
            message.getAllFields().values().forEach(field -> assertKnown(field, row));
        } else if (value instanceof List<?> list) {
            list.forEach(item -> assertKnown(item, row));
        }
    }
}
