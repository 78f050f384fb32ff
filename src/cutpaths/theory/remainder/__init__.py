"""The paper's route: restricted reachabilities and the remainder structure. It uses no index."""
