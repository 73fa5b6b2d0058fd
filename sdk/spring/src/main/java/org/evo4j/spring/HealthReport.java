package org.evo4j.spring;

import java.util.Map;

/** What a health indicator says, in a form that is neither Spring Boot 3's nor 4's. */
record HealthReport(String status, Map<String, Object> details) {
    static final String UP = "UP";
    static final String DOWN = "DOWN";

    /** Words a failure as Spring Boot's own indicators do. */
    static String describe(Throwable failure) {
        return failure.getClass().getName() + ": " + failure.getMessage();
    }
}
