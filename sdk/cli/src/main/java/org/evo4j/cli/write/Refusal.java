package org.evo4j.cli.write;

import java.util.Optional;
import org.evo4j.cli.input.Line;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.value.Value;

/** Nodes keep no record of what they refuse, so only the line that {@code broadcast} printed can tell. */
final class Refusal {
    private Refusal() {}

    static Optional<ConsensusError> in(Line line) {
        Value json = line.isObject() ? line.object() : new Value.Null();
        return json.get(BroadcastCommand.STATUS)
                .flatMap(Value::asText)
                .filter(BroadcastCommand.REFUSED::equals)
                .flatMap(refused -> json.get("code").flatMap(Value::asInteger))
                .map(code -> error(
                        code.intValue(),
                        json.get("message").flatMap(Value::asText).orElse("")));
    }

    /** The printed message begins with the error's name, which the error puts before its words again. */
    private static ConsensusError error(int code, String printed) {
        String name = ConsensusError.reported(code, new byte[0], "").message();
        String words = printed.startsWith(name) ? printed.substring(name.length()) : printed;
        return ConsensusError.reported(code, new byte[0], words.strip());
    }
}
