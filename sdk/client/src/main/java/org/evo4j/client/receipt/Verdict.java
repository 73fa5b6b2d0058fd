package org.evo4j.client.receipt;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.proof.BlockInfo;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** What checking a {@link Receipt} shows. */
public sealed interface Verdict {
    /** Whether the receipt holds. */
    default boolean verified() {
        return this instanceof Proved;
    }

    /** Returns the fields that {@code evo4j verify} prints, for {@link Json#write}. */
    Map<String, Object> toMap();

    /**
     * The receipt's quorum key signed a state or a block that holds the result.
     *
     * @param root the state's root hash
     * @param block the block of that state
     * @param result as {@code evo4j decode} prints it; null or an empty list for proved absence. For a block's
     *     receipt without a state attached, the {@code hash}, {@code code} and {@code fee} of its write, or
     *     a list of them if it names none
     */
    record Proved(Bytes root, BlockInfo block, Value result) implements Verdict {
        @Override
        @JsonValue
        public Map<String, Object> toMap() {
            Map<String, Object> map = new LinkedHashMap<>();
            map.put("verified", true);
            map.put("rootHashHex", root.toHex());
            map.put("height", block.height());
            map.put("timeMs", block.time().toEpochMilli());
            map.put("protocolVersion", block.protocol().number());
            map.put("result", result);
            return Collections.unmodifiableMap(map);
        }
    }

    /**
     * The receipt proves nothing.
     *
     * @param reason the first check that failed
     */
    record Refused(String reason) implements Verdict {
        @Override
        @JsonValue
        public Map<String, Object> toMap() {
            Map<String, Object> map = new LinkedHashMap<>();
            map.put("verified", false);
            map.put("reason", reason);
            return Collections.unmodifiableMap(map);
        }
    }
}
