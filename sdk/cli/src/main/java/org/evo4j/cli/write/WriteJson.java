package org.evo4j.cli.write;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;

/** The lines that describe a write. */
public final class WriteJson {
    private WriteJson() {}

    /** Returns the line that {@code broadcast} and {@code wait} take. */
    public static Map<String, Object> prepared(SignedTransition signed) {
        Map<String, Object> json = named(signed);
        Kinds.find(signed).ifPresent(kind -> json.put("nonce", signed.nonce()));
        json.put("hex", HexFormat.of().formatHex(signed.toBytes()));
        return json;
    }

    static void addError(Map<String, Object> json, ConsensusError error) {
        json.put("code", error.code());
        json.put("message", error.message());
    }

    private static Map<String, Object> named(SignedTransition signed) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("hash", signed.hash().toHex());
        Kinds.find(signed).ifPresent(kind -> json.putAll(kind.names(signed)));
        return json;
    }
}
