package org.evo4j.cli.outbox;

import java.util.List;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.cli.input.Arguments;
import org.evo4j.name.Name;
import org.evo4j.outbox.Outbox;
import org.evo4j.value.Value;

/**
 * A line of {@code pay}'s input, as it was written.
 *
 * @param to an identity's id, a name or a Platform address
 */
record Payment(String key, String to, String amount, Optional<String> note) {
    private static final List<String> MEMBERS = List.of("key", "to", "amount");
    private static final String NOTE = "note";

    static Payment parse(Value line, boolean inToken) {
        for (String member : line.asMap().keySet()) {
            if (!MEMBERS.contains(member) && !(inToken && member.equals(NOTE))) {
                throw new DecodeException(
                        "unknown member '" + member + "'; a line is {\"key\":\"…\",\"to\":\"…\",\"amount\":…}");
            }
        }
        return new Payment(
                Outbox.checkKey(line.get("key")
                        .flatMap(Arguments::key)
                        .orElseThrow(() -> new DecodeException(
                                "the line needs key, a text or a whole number that names this payment and no other"))),
                text(line, "to", "an identity's id, a name such as alice.dash, or a Platform address")
                        .strip(),
                line.get("amount")
                        .flatMap(amount ->
                                amount.asInteger().map(Object::toString).or(amount::asText))
                        .orElseThrow(() -> new DecodeException("the line needs amount, as "
                                + (inToken
                                        ? "whole units or as a text such as \"1.5 tokens\""
                                        : "whole credits or as a text such as \"0.25 DASH\""))),
                line.get(NOTE)
                        .filter(note -> !(note instanceof Value.Null))
                        .map(note -> note.asText().orElseThrow(() -> new DecodeException("note is a text"))));
    }

    /** A name needs its ending, so that no mistyped id is taken for one. */
    Optional<Name> name() {
        return Name.hasSuffix(to) ? Optional.of(Name.parse(to)) : Optional.empty();
    }

    private static String text(Value line, String member, String meaning) {
        return line.get(member)
                .flatMap(Value::asText)
                .orElseThrow(() -> new DecodeException("the line needs " + member + ", " + meaning));
    }
}
