package org.evo4j.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.value.Json;

/** Prints results, one JSON object a line, to three significant digits. */
final class Line {
    private Line() {}

    /** Returns a comparison in which less is better. */
    static Map<String, Object> cost(String name, String peer, double ours, double theirs, String unit) {
        return comparison(name, peer, ours, theirs, unit, theirs / ours);
    }

    /** Returns a comparison in which more is better. */
    static Map<String, Object> rate(String name, String peer, double ours, double theirs, String unit) {
        return comparison(name, peer, ours, theirs, unit, ours / theirs);
    }

    /** Prints a figure that has no peer. */
    static void print(String name, double value, String unit) {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("name", name);
        line.put("ours", value);
        line.put("unit", unit);
        print(line);
    }

    static void print(Map<String, Object> line) {
        Map<String, Object> rounded = new LinkedHashMap<>(line);
        rounded.replaceAll((key, value) -> value instanceof Double number
                ? (Object) BigDecimal.valueOf(number).round(new MathContext(3)).doubleValue()
                : value);
        System.out.println(Json.write(rounded));
    }

    private static Map<String, Object> comparison(
            String name, String peer, double ours, double theirs, String unit, double ratio) {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("name", name);
        line.put("peer", peer);
        line.put("ours", ours);
        line.put("theirs", theirs);
        line.put("unit", unit);
        line.put("ratio", ratio);
        return line;
    }
}
