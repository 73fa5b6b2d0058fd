package org.evo4j.cli.write;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.cli.input.Line;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/** The signed versions of the write on one line, oldest first: those in the member {@code earlier}, then its bytes. */
record Versions(List<SignedTransition> all) {
    private static final String EARLIER = "earlier";

    static Versions of(Line line) {
        Stream<byte[]> earlier = (line.isObject() ? line.object().get(EARLIER).stream() : Stream.<Value>empty())
                .flatMap(list -> list instanceof Value.Array ? list.asList().stream() : Stream.of(list))
                .map(hex -> Line.of(line.number(), hex.asText().orElse("")).bytes());
        return new Versions(Stream.concat(earlier, Stream.of(line.bytes()))
                .map(SignedTransition::fromBytes)
                .toList());
    }

    SignedTransition latest() {
        return all.get(all.size() - 1);
    }

    Versions and(SignedTransition next) {
        return new Versions(Stream.concat(all.stream(), Stream.of(next)).toList());
    }

    Versions requireOneWrite() {
        try {
            Kinds.requireOneNonce(all);
            return this;
        } catch (IllegalArgumentException e) {
            throw new Evo4jException(String.valueOf(e.getMessage()), e);
        }
    }

    Map<String, Object> toJson() {
        Map<String, Object> json = WriteJson.prepared(latest());
        if (all.size() > 1) {
            json.put(
                    EARLIER,
                    all.subList(0, all.size() - 1).stream()
                            .map(signed -> HexFormat.of().formatHex(signed.toBytes()))
                            .toList());
        }
        return json;
    }
}
