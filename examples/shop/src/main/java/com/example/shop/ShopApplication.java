package com.example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import org.evo4j.contract.DataContract;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ClassPathResource;

@SpringBootApplication
public class ShopApplication {
    public static void main(String[] args) {
        SpringApplication.run(ShopApplication.class, args);
    }

    /** The file is what {@code evo4j contract get} prints, so orders are taken even while the network is down. */
    @Bean
    DataContract contract() throws IOException {
        return DataContract.fromJson(new ClassPathResource("contract.json").getContentAsString(UTF_8));
    }
}
