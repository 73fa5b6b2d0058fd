package org.evo4j.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.IDNA;
import com.ibm.icu.util.ICUInputTooLongException;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The hosts that the WHATWG URL Standard allows. */
final class UrlHosts {
    private static final Pattern FORBIDDEN = Pattern.compile("[\\x00\\t\\n\\r #/:<>?@\\[\\\\\\]^|]");
    private static final Pattern FORBIDDEN_IN_DOMAIN = Pattern.compile(FORBIDDEN.pattern() + "|[\\p{Cntrl}%]");
    private static final Pattern PERCENT_ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
    private static final Pattern NUMBER = Pattern.compile("\\d++|0x\\p{XDigit}*+");
    private static final Pattern PLAIN_DOMAIN = Pattern.compile("(?!.*xn--)[a-z0-9._-]*+");

    /** The longest label that nodes encode as Punycode. */
    private static final int MAX_UNICODE_LABEL = 1_000;

    private UrlHosts() {}

    /** Whether it can be the host of a scheme that browsers do not know. */
    static boolean isOpaque(String host) {
        return isBracketedV6(host) || !FORBIDDEN.matcher(host).find();
    }

    /** Whether it can be the host of {@code https} and its like. */
    static boolean isWeb(String host) {
        if (host.startsWith("[")) {
            return isBracketedV6(host);
        }
        // Most hosts need no mapping, which saves loading its tables.
        Optional<String> mapped =
                PLAIN_DOMAIN.matcher(host).matches() ? Optional.of(host) : International.map(percentDecoded(host));
        return mapped.filter(UrlHosts::isDomainOrV4).isPresent();
    }

    private static boolean isBracketedV6(String host) {
        return host.startsWith("[") && host.endsWith("]") && IpAddresses.isV6(host.substring(1, host.length() - 1));
    }

    private static String percentDecoded(String host) {
        String bytes = PERCENT_ESCAPE
                .matcher(new String(host.getBytes(UTF_8), ISO_8859_1))
                .replaceAll(
                        escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    private static boolean isDomainOrV4(String host) {
        if (host.isEmpty() || FORBIDDEN_IN_DOMAIN.matcher(host).find()) {
            return false;
        }
        List<String> labels =
                List.of((host.endsWith(".") ? host.substring(0, host.length() - 1) : host).split("\\.", -1));
        return NUMBER.matcher(labels.get(labels.size() - 1)).matches()
                ? isV4(labels)
                : labels.stream().allMatch(UrlHosts::isEncodable);
    }

    private static boolean isEncodable(String label) {
        return label.codePoints().count() <= MAX_UNICODE_LABEL || label.chars().allMatch(c -> c < 0x80);
    }

    /** Up to four numbers in decimal, octal or hex. The last fills the bytes that remain. */
    private static boolean isV4(List<String> numbers) {
        for (int i = 0; i < numbers.size(); i++) {
            String number = numbers.get(i);
            int radix = number.startsWith("0x") ? 16 : number.startsWith("0") ? 8 : 10;
            String digits = radix == 16 ? "0" + number.substring(2) : number;
            int bytes = i < numbers.size() - 1 ? 1 : 4 - i;
            if (i > 3
                    || !NUMBER.matcher(number).matches()
                    || digits.chars().anyMatch(c -> Character.digit(c, radix) < 0)
                    || new BigInteger(digits, radix).bitLength() > bytes * 8) {
                return false;
            }
        }
        return true;
    }

    /** The processing of Unicode's UTS 46, with the options that URLs use. */
    private static final class International {
        private static final IDNA UTS46 =
                IDNA.getUTS46Instance(IDNA.CHECK_BIDI | IDNA.CHECK_CONTEXTJ | IDNA.NONTRANSITIONAL_TO_UNICODE);
        private static final Set<IDNA.Error> TOLERATED = Set.of(
                IDNA.Error.EMPTY_LABEL, IDNA.Error.LEADING_HYPHEN, IDNA.Error.TRAILING_HYPHEN, IDNA.Error.HYPHEN_3_4);

        static Optional<String> map(String domain) {
            IDNA.Info info = new IDNA.Info();
            try {
                String mapped =
                        UTS46.nameToUnicode(domain, new StringBuilder(), info).toString();
                return TOLERATED.containsAll(info.getErrors()) ? Optional.of(mapped) : Optional.empty();
            } catch (ICUInputTooLongException e) {
                return Optional.empty();
            }
        }
    }
}
