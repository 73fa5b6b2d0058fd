package org.evo4j.spring;

import java.util.regex.Pattern;

/** Keeps credentials out of health details. An outage is told with each node's address, and a private one may hold some. */
final class Credentials {
    private static final Pattern USER_INFO = Pattern.compile("://[^/\\s]*@");
    private static final Pattern PATH_OR_QUERY = Pattern.compile("(://[^/?\\s]*)[/?]\\S*[^\\s:;,]");

    private Credentials() {}

    /** Cuts each URL in a text down to its scheme, host and port. */
    static String hide(String text) {
        return PATH_OR_QUERY.matcher(USER_INFO.matcher(text).replaceAll("://")).replaceAll("$1");
    }
}
