package org.evo4j.schema;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** IP addresses as text. The JDK's own parser takes further forms, and looks up what it cannot parse. */
final class IpAddresses {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern V4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
    private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{1,4}");
    private static final int GROUPS = 8;

    private IpAddresses() {}

    static boolean isV4(String text) {
        return V4.matcher(text).matches();
    }

    static boolean isV6(String text) {
        int last = text.lastIndexOf(':') + 1;
        String hexOnly = isV4(text.substring(last)) ? text.substring(0, last) + "0:0" : text;
        String[] halves = hexOnly.split("::", -1);
        List<String> groups = Stream.of(halves)
                .filter(half -> !half.isEmpty())
                .flatMap(half -> Stream.of(half.split(":", -1)))
                .toList();
        return groups.stream().allMatch(GROUP.asMatchPredicate())
                && (halves.length == 1 ? groups.size() == GROUPS : halves.length == 2 && groups.size() < GROUPS);
    }
}
