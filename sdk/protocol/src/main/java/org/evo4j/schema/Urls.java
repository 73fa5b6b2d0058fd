package org.evo4j.schema;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Whether a parser of the WHATWG URL Standard takes a text without a base. Such a parser escapes whatever is odd in a
 * path, query or fragment, so only the scheme, the host and the port can fail.
 */
final class Urls {
    private static final Set<String> WEB_SCHEMES = Set.of("http", "https", "ws", "wss", "ftp");
    private static final Pattern SCHEME = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*+):");
    private static final Pattern WEB_AUTHORITY = Pattern.compile("[/\\\\]*+([^/\\\\?#]*+)");
    private static final Pattern FILE_HOST = Pattern.compile("[/\\\\]{2}([^/\\\\?#]++)");
    private static final Pattern OTHER_AUTHORITY = Pattern.compile("//([^/?#]++)");
    private static final Pattern DRIVE_LETTER = Pattern.compile("[A-Za-z][:|]");

    /** Nodes end a port at a backslash in every scheme. */
    private static final Pattern HOST_AND_PORT =
            Pattern.compile("(\\[[^]]*+]|[^:]*+)(?::0*+(\\d{0,5})(?:\\\\.*+)?)?", Pattern.DOTALL);

    private static final int MAX_PORT = 65_535;

    private Urls() {}

    static boolean isAbsolute(String text) {
        String url = text.trim().replaceAll("[\t\n\r]", "");
        Matcher start = SCHEME.matcher(url);
        if (!start.lookingAt()) {
            return false;
        }
        String scheme = start.group(1).toLowerCase(Locale.ROOT);
        String rest = url.substring(start.end());
        if (scheme.equals("file")) {
            Matcher host = FILE_HOST.matcher(rest);
            return !host.lookingAt() || DRIVE_LETTER.matcher(host.group(1)).matches() || UrlHosts.isWeb(host.group(1));
        }
        boolean web = WEB_SCHEMES.contains(scheme);
        Matcher authority = (web ? WEB_AUTHORITY : OTHER_AUTHORITY).matcher(rest);
        if (!authority.lookingAt()) {
            return true;
        }
        // Nodes overlook a missing host after these two forms of empty credentials.
        boolean overlooked = authority.group(1).equals(":@") || rest.equals("//@");
        return (!web && overlooked) || isAuthority(authority.group(1), web);
    }

    private static boolean isAuthority(String authority, boolean web) {
        Matcher parts = HOST_AND_PORT.matcher(authority.substring(authority.lastIndexOf('@') + 1));
        if (!parts.matches() || parts.group(1).isEmpty()) {
            return false;
        }
        return (parts.group(2) == null || Integer.parseInt("0" + parts.group(2)) <= MAX_PORT)
                && (web ? UrlHosts.isWeb(parts.group(1)) : UrlHosts.isOpaque(parts.group(1)));
    }
}
